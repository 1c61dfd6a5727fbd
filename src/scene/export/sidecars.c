#include "scene/export/sidecars.h"

#include "base/hash.h"
#include "base/path.h"
#include "image/codecs/codec.h"
#include "scene/property/packed.h"
#include "scene/property/read_properties.h"

#include <inttypes.h>

enum { MAX_INLINE_NUMBERS = 768 }; // A small mesh is easier to read and to move as part of the scene.

static bool encode_array(const packed_array *array, byte_array *file, report *report) {
    const size_t row_size = (size_t)array->width * sizeof(float);
    uint8_t *rows = try_allocate(array->count, row_size, report);
    if (!rows) return false;
    for (size_t i = 0; i < array->count; i++)
        memcpy(rows + i * row_size, (const float *)array->items + i * (size_t)array->stride, row_size);
    const raster table = {array->width, (int)array->count, 1, array->integers ? RASTER_U32 : RASTER_F32, rows};
    const bool ok = encode_npy(&table, file, report);
    free(rows);
    return ok;
}

static const char *add_file(sidecars *beside, const packed_array *array, const image *picture) {
    byte_array file = {0};
    const bool ok = array ? encode_array(array, &file, beside->report)
                          : encode_png(&(raster){picture->width, picture->height, 4, RASTER_U8, picture->pixels},
                                       beside->scene->workers, &file, beside->report);
    beside->failed |= !ok;
    const int stem = (int)(strrchr(beside->scene_path, '.') - beside->scene_path);
    char *path = format_text("%.*s-%016" PRIx64 ".%s", stem, beside->scene_path, hash_bytes(0, file.items, file.count),
                             array ? "npy" : "png");
    EACH(earlier, beside->files) {
        if (strcmp(earlier->path, path) != 0) continue;
        free(path);
        free(file.items);
        return earlier->path;
    }
    PUSH(beside->files, (file_contents){path, file.items, file.count});
    return path;
}

char *sidecar_for(sidecars *beside, json_object *value) {
    const packed_array *array = json_packed(value);
    if (array && array->count * (size_t)array->width <= MAX_INLINE_NUMBERS) return NULL;
    const char *name = json_text(value) ? memory_name(json_text(value)) : NULL;
    const image *picture = name ? memory_texture_image(&beside->scene->textures, name) : NULL;
    if (!array && !picture) return NULL;
    const uint64_t key = array ? (uintptr_t)array : (uintptr_t)picture;
    const char *path = map_get(&beside->paths, key);
    if (!path) path = map_add(&beside->paths, key, (void *)add_file(beside, array, picture));
    return copy_text(path_name(path));
}

bool sidecars_write(sidecars *beside, const char *scene_text, size_t size) {
    if (beside->failed) return FAIL_WITHIN(beside->report, "%s", beside->scene_path);
    PUSH(beside->files, (file_contents){beside->scene_path, scene_text, size});
    return file_write_together(beside->files.items, beside->files.count--, beside->report);
}

void sidecars_free(sidecars *beside) {
    EACH(file, beside->files) {
        free((void *)file->path);
        free((void *)file->bytes);
    }
    free(beside->files.items);
    map_free(&beside->paths, NULL);
}
