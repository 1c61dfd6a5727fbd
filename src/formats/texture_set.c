#include "formats/texture_set.h"

#include "formats/reference.h"

#include <assert.h>

int texture_set_add_bytes(texture_set *set, const char *referrer, const char *place, const uint8_t *bytes,
                          size_t size) {
    texture_source source = {.place = format_text("%s: %s", referrer, place), .data = {.bytes = bytes, .size = size}};
    PUSH(set->sources, source);
    return (int)set->sources.count - 1;
}

int texture_set_add_file(texture_set *set, const char *referrer, const char *place, const char *reference,
                         const file_access *files) {
    report outcome = {0};
    char *path = reference_resolve_texture(files, referrer, reference, &outcome);
    int index = path ? name_table_find(&set->by_path, path) : -1;
    if (index >= 0) {
        free(path);
        return index;
    }
    index = texture_set_add_bytes(set, referrer, place, NULL, 0);
    texture_source *source = &set->sources.items[index];
    source->path = path;
    if (path) name_table_set(&set->by_path, path, index);
    if (!path || !file_open(files, path, &source->data, &outcome)) source->problem = copy_text(outcome.error);
    return index;
}

int texture_set_add_shared(texture_set *set, const char *referrer, const char *key, const file_data *embedded) {
    int index = name_table_find(&set->by_path, key);
    if (index >= 0) return index;
    index = texture_set_add_bytes(set, referrer, "an embedded picture", embedded->bytes, embedded->size);
    name_table_set(&set->by_path, key, index);
    return index;
}

static void decode_source(void *queue, size_t index) {
    texture_source *source = ((texture_source **)queue)[index];
    if (source->problem) return;
    report outcome = {0};
    source->images = image_decode_map(source->data.bytes, source->data.size, &outcome);
    file_close(&source->data);
    if (source->images.color) return;
    if (source->path) report_prefix(&outcome, "%s", source->path);
    source->problem = copy_text(outcome.error);
}

static int larger_first(const void *a, const void *b) {
    size_t size_a = (*(texture_source *const *)a)->data.size, size_b = (*(texture_source *const *)b)->data.size;
    return (size_a < size_b) - (size_a > size_b);
}

bool texture_set_decode(texture_set *set, const loader *loader) {
    uint64_t pixels = 0;
    EACH(source, set->sources)
        if (!source->problem && !image_count_pixels(source->data.bytes, source->data.size, &pixels, loader->report))
            return FAIL_WITHIN(loader->report, "%s", source->place);
    // Starting with the largest lets the threads finish together.
    texture_source **queue = allocate(set->sources.count, sizeof *queue);
    for (size_t i = 0; i < set->sources.count; i++) queue[i] = &set->sources.items[i];
    qsort(queue, set->sources.count, sizeof *queue, larger_first);
    workers_run(loader->workers, set->sources.count, decode_source, queue);
    free(queue);
    EACH(source, set->sources)
        if (source->problem && !report_warning(loader->report, "%s: %s", source->place, source->problem)) return false;
    return true;
}

image *texture_set_image(const texture_set *set, int index, map_role role) {
    assert(index >= 0 && (size_t)index < set->sources.count);
    map_images images = set->sources.items[index].images;
    image *image = map_is_color(role) ? images.color : images.data;
    return image ? image_retain(image) : material_fallback_texture(role);
}

void texture_set_release(texture_set *set) {
    EACH(source, set->sources) {
        file_close(&source->data);
        map_images_release(source->images);
        free(source->place);
        free(source->path);
        free(source->problem);
    }
    free(set->sources.items);
    name_table_release(&set->by_path);
}
