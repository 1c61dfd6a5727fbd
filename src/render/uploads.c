#include "render/uploads.h"

#include "image/mipmaps.h"

typedef struct uploaded_mesh {
    mesh *source;
    uint32_t revision;
    gpu_buffer streams[STREAM_INSTANCE], indices[1 + MESH_MAX_LODS];
} uploaded_mesh;

/// One picture in one form.
typedef struct uploaded_form {
    image_upload request;
    gpu_texture texture;
    struct uploaded_form *next;
} uploaded_form;

/// Holds the one reference that all of a picture's forms and sets share.
typedef struct uploaded_image {
    image *source;
    uploaded_form *forms;
} uploaded_image;

void upload_mesh(uploads *cache, mesh *source, int level, gpu_geometry *geometry) {
    uploaded_mesh *copy = map_get(&cache->meshes, (uintptr_t)source);
    bool stale = !copy || copy->revision != source->revision;
    if (!copy) {
        copy = map_add(&cache->meshes, (uintptr_t)source, NEW(uploaded_mesh));
        copy->source = mesh_retain(source);
    }
    copy->revision = source->revision;
    const void *arrays[] = {source->positions, source->normals, source->tangents, source->uvs[0],
                            source->uvs[1],    source->colors,  source->anchors,  source->sway};
    static const int widths[] = {3, 3, 4, 2, 2, 4, 4, 1};
    for (int i = 0; i < STREAM_INSTANCE; i++) {
        if (stale && arrays[i])
            gpu_buffer_write(&copy->streams[i], arrays[i], source->vertex_count * widths[i] * sizeof(float));
        geometry->streams[i] = (gpu_stream){.buffer = copy->streams[i], .components = arrays[i] ? widths[i] : 0};
    }
    mesh_lod triangles =
        level < 0 ? (mesh_lod){.indices = source->indices, .index_count = source->index_count} : source->lods[level];
    gpu_buffer *indices = &copy->indices[level + 1];
    if (!indices->name) gpu_buffer_write(indices, triangles.indices, triangles.index_count * sizeof(uint32_t));
    geometry->primitive = (gpu_primitive)source->topology;
    geometry->indices = *indices;
    geometry->count = triangles.index_count;
}

static uploaded_form *find_form(const uploads *cache, image_upload request) {
    const uploaded_image *held = map_get(&cache->images, (uintptr_t)request.source);
    uploaded_form *form = held ? held->forms : NULL;
    while (form && !image_uploads_match(form->request, request)) form = form->next;
    return form;
}

bool image_is_uploaded(const uploads *cache, image_upload request) { return find_form(cache, request) != NULL; }

static uploaded_image *hold_image(uploads *cache, image *source) {
    uploaded_image *held = map_get(&cache->images, (uintptr_t)source);
    if (held) return held;
    held = NEW(uploaded_image);
    held->source = image_retain(source);
    return map_add(&cache->images, (uintptr_t)source, held);
}

static uploaded_form *add_form(uploads *cache, image_upload request) {
    uploaded_image *held = hold_image(cache, request.source);
    uploaded_form *form = NEW(uploaded_form);
    *form = (uploaded_form){.request = request, .next = held->forms};
    return held->forms = form;
}

typedef struct pending_form {
    uploaded_form *form;
    int largest;
    mip_chain chain;
} pending_form;

static void build_chain(void *all, size_t index) {
    pending_form *pending = (pending_form *)all + index;
    image_upload request = pending->form->request;
    report ignored = {0}; // Without the memory for mip levels, the picture itself still draws.
    bool needs_chain = request.mipmaps || maxi(request.source->width, request.source->height) > pending->largest;
    if (!needs_chain ||
        !mip_chain_build(request.source, (mip_options){request.srgb, request.alpha_cutoff}, &pending->chain, &ignored))
        pending->chain = (mip_chain){1, {image_retain(request.source)}};
}

static void write_chain(gpu *device, pending_form *pending) {
    const mip_chain *chain = &pending->chain;
    int first = 0;
    while (first + 1 < chain->count &&
           maxi(chain->levels[first]->width, chain->levels[first]->height) > pending->largest)
        first++;
    const image *top = chain->levels[first];
    image_upload request = pending->form->request;
    gpu_format format = top->format == IMAGE_RGBA32F ? GPU_RGBA32F
                        : top->format == IMAGE_R32F  ? GPU_R32F
                        : request.srgb               ? GPU_SRGBA8
                                                     : GPU_RGBA8;
    int levels = request.mipmaps ? chain->count - first : 1;
    gpu_texture_ensure(device, &pending->form->texture,
                       (gpu_texture_spec){format, top->width, top->height, .levels = levels});
    for (int level = 0; level < levels; level++)
        gpu_texture_write(&pending->form->texture, level, 0, chain->levels[first + level]->pixels);
    mip_chain_free(&pending->chain);
}

void upload_images(uploads *cache, const image_upload *requests, size_t count) {
    enum { AT_ONCE = 8 }; // Bounds the memory that waiting mip levels take.
    for (size_t next = 0; next < count;) {
        pending_form pending[AT_ONCE];
        size_t taken = 0;
        for (; next < count && taken < AT_ONCE; next++)
            if (!find_form(cache, requests[next]))
                pending[taken++] = (pending_form){add_form(cache, requests[next]),
                                                  .largest = gpu_describe(cache->gpu)->largest_texture};
        workers_run(cache->workers, taken, build_chain, pending);
        for (size_t i = 0; i < taken; i++) write_chain(cache->gpu, &pending[i]);
    }
}

const gpu_texture *upload_image(uploads *cache, image_upload request) {
    upload_images(cache, &request, 1);
    return &find_form(cache, request)->texture;
}

void uploaded_set_add(uploads *cache, uploaded_set *set, image *source) {
    PUSH(set->sources, hold_image(cache, source)->source);
}

static void destroy_set(void *value) {
    uploaded_set *set = value;
    free(set->sources.items);
    gpu_table_free(&set->table);
    free(set);
}

static bool drop_unused_set(void *value) {
    const uploaded_set *set = value;
    bool unused = false;
    EACH(source, set->sources) unused |= (*source)->references == 1;
    if (unused) destroy_set(value);
    return unused;
}

static void destroy_mesh(void *value) {
    uploaded_mesh *copy = value;
    for (size_t i = 0; i < COUNT_OF(copy->streams); i++) gpu_buffer_free(&copy->streams[i]);
    for (size_t i = 0; i < COUNT_OF(copy->indices); i++) gpu_buffer_free(&copy->indices[i]);
    mesh_release(copy->source);
    free(copy);
}

static void destroy_image(void *value) {
    uploaded_image *held = value;
    image_release(held->source);
    for (uploaded_form *form = held->forms, *next = NULL; form; form = next) {
        next = form->next;
        gpu_texture_free(&form->texture);
        free(form);
    }
    free(held);
}

static bool drop_unused_mesh(void *value) {
    bool unused = ((uploaded_mesh *)value)->source->references == 1;
    if (unused) destroy_mesh(value);
    return unused;
}

static bool drop_unused_image(void *value) {
    bool unused = ((uploaded_image *)value)->source->references == 1;
    if (unused) destroy_image(value);
    return unused;
}

void uploads_sweep(uploads *cache) {
    map_sweep(&cache->meshes, drop_unused_mesh);
    map_sweep(&cache->sets, drop_unused_set);
    map_sweep(&cache->images, drop_unused_image);
}

void uploads_free(uploads *cache) {
    map_free(&cache->meshes, destroy_mesh);
    map_free(&cache->images, destroy_image);
    map_free(&cache->sets, destroy_set);
}
