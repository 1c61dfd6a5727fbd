#include "render/uploads.h"

#include "base/hash.h"
#include "image/mipmaps.h"

typedef struct uploaded_mesh {
    mesh *source;
    uint32_t revision;
    gpu_buffer streams[STREAM_INSTANCE], indices[1 + MESH_MOST_LEVELS];
} uploaded_mesh;

/// One picture in one form.
typedef struct uploaded_form {
    image_upload request;
    gpu_texture texture;
    struct uploaded_form *next;
} uploaded_form;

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
    mesh_level triangles = level < 0 ? (mesh_level){source->indices, source->index_count, 0} : source->levels[level];
    gpu_buffer *indices = &copy->indices[level + 1];
    if (!indices->name) gpu_buffer_write(indices, triangles.indices, triangles.index_count * sizeof(uint32_t));
    geometry->primitive = (gpu_primitive)source->topology;
    geometry->indices = *indices;
    geometry->count = triangles.index_count;
}

static uploaded_form *find_form(const uploads *cache, image_upload request) {
    uploaded_form *form = map_get(&cache->images, (uintptr_t)request.source);
    while (form && (form->request.srgb != request.srgb || form->request.mipmaps != request.mipmaps ||
                    form->request.alpha_cutoff != request.alpha_cutoff))
        form = form->next;
    return form;
}

bool image_is_uploaded(const uploads *cache, image_upload request) { return find_form(cache, request) != NULL; }

static uploaded_form *add_form(uploads *cache, image_upload request) {
    uploaded_form *form = NEW(uploaded_form), *first = map_get(&cache->images, (uintptr_t)request.source);
    form->request = request;
    if (!first) {
        image_retain(request.source);
        return map_add(&cache->images, (uintptr_t)request.source, form);
    }
    form->next = first->next;
    return first->next = form;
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

typedef struct uploaded_array {
    ARRAY(image *) sources;
    gpu_texture texture;
} uploaded_array;

const gpu_texture *upload_layers(uploads *cache, image *const *layers, int count, bool srgb) {
    uint64_t key = hash_bytes(srgb, layers, (size_t)count * sizeof *layers);
    uploaded_array *array = map_get(&cache->arrays, key);
    if (array) return &array->texture;
    array = map_add(&cache->arrays, key, NEW(uploaded_array));
    for (int layer = 0; layer < count; layer++) {
        PUSH(array->sources, image_retain(layers[layer]));
        mip_chain chain;
        report ignored = {0};
        if (!mip_chain_build(layers[layer], (mip_options){.srgb = srgb}, &chain, &ignored)) continue;
        gpu_texture_ensure(
            cache->gpu, &array->texture,
            (gpu_texture_spec){srgb ? GPU_SRGBA8 : GPU_RGBA8, layers[0]->width, layers[0]->height, count, chain.count});
        for (int level = 0; level < chain.count; level++)
            gpu_texture_write(&array->texture, level, layer, chain.levels[level]->pixels);
        mip_chain_free(&chain);
    }
    return &array->texture;
}

static void destroy_array(void *value) {
    uploaded_array *array = value;
    EACH(source, array->sources) image_release(*source);
    free(array->sources.items);
    gpu_texture_free(&array->texture);
    free(array);
}

static bool drop_unused_array(void *value) {
    const uploaded_array *array = value;
    bool unused = false;
    EACH(source, array->sources) {
        int own = 0;
        EACH(other, array->sources) own += *other == *source;
        unused |= (*source)->references == own;
    }
    if (unused) destroy_array(value);
    return unused;
}

static void destroy_mesh(void *value) {
    uploaded_mesh *copy = value;
    for (size_t i = 0; i < COUNT_OF(copy->streams); i++) gpu_buffer_free(&copy->streams[i]);
    for (size_t i = 0; i < COUNT_OF(copy->indices); i++) gpu_buffer_free(&copy->indices[i]);
    mesh_release(copy->source);
    free(copy);
}

static void destroy_forms(void *value) {
    image_release(((uploaded_form *)value)->request.source);
    for (uploaded_form *form = value, *next = NULL; form; form = next) {
        next = form->next;
        gpu_texture_free(&form->texture);
        free(form);
    }
}

static bool drop_unused_mesh(void *value) {
    bool unused = ((uploaded_mesh *)value)->source->references == 1;
    if (unused) destroy_mesh(value);
    return unused;
}

static bool drop_unused_image(void *value) {
    bool unused = ((uploaded_form *)value)->request.source->references == 1;
    if (unused) destroy_forms(value);
    return unused;
}

void uploads_sweep(uploads *cache) {
    map_sweep(&cache->meshes, drop_unused_mesh);
    map_sweep(&cache->images, drop_unused_image);
    map_sweep(&cache->arrays, drop_unused_array);
}

void uploads_free(uploads *cache) {
    map_free(&cache->meshes, destroy_mesh);
    map_free(&cache->images, destroy_forms);
    map_free(&cache->arrays, destroy_array);
}
