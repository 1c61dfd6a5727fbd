#include "render/resources/uploads.h"

#include "base/hash.h"
#include "image/mipmaps.h"

#include <assert.h>

typedef struct uploaded_mesh {
    mesh *source;
    uint32_t revision;
    buffer streams[MAX_VERTEX_STREAMS], indices[1 + MESH_MAX_LODS];
} uploaded_mesh;

/// One image in one form.
typedef struct uploaded_form {
    image_upload request;
    texture texture;
    mip_chain chain; ///< Kept only for a device that shares memory. It holds no reference to the source.
    struct uploaded_form *next;
} uploaded_form;

/// Holds the one reference that all of an image's forms and arrays share.
typedef struct uploaded_image {
    image *source;
    uploaded_form *forms;
} uploaded_image;

typedef struct uploaded_array {
    ARRAY(image *) sources;
    texture texture;
} uploaded_array;

static void write_streams(device *device, uploaded_mesh *copy) {
    const mesh *source = copy->source;
    const void *arrays[] = {source->positions, source->normals, source->tangents, source->uvs[0],
                            source->uvs[1],    source->colors,  source->anchors,  source->sway};
    static const int components[] = {3, 3, 4, 2, 2, 4, 4, 1};
    for (int i = 0; i < MAX_VERTEX_STREAMS; i++)
        if (arrays[i]) buffer_set_vertices(device, &copy->streams[i], arrays[i], source->vertex_count, components[i]);
    copy->revision = source->revision;
}

geometry upload_mesh(uploads *uploads, mesh *source, int lod) {
    assert(lod >= 0 && lod <= source->lod_count);
    uploaded_mesh *copy = map_get(&uploads->meshes, (uintptr_t)source);
    const bool stale = !copy || copy->revision != source->revision;
    if (!copy) {
        copy = map_add(&uploads->meshes, (uintptr_t)source, NEW(uploaded_mesh));
        copy->source = mesh_retain(source);
    }
    if (stale) write_streams(uploads->device, copy);
    const mesh_lod triangles =
        lod > 0 ? source->lods[lod - 1] : (mesh_lod){.indices = source->indices, .index_count = source->index_count};
    if (!copy->indices[lod].storage)
        buffer_set_indices(uploads->device, &copy->indices[lod], triangles.indices, triangles.index_count,
                           (primitive)source->topology);
    geometry made = {.indices = copy->indices[lod], .index_count = triangles.index_count};
    memcpy(made.streams, copy->streams, sizeof made.streams);
    return made;
}

static bool requests_match(image_upload a, image_upload b) {
    return a.srgb == b.srgb && a.mipmaps == b.mipmaps && a.alpha_cutoff == b.alpha_cutoff;
}

static uploaded_form *find_form(const uploads *uploads, image_upload request) {
    const uploaded_image *held = map_get(&uploads->images, (uintptr_t)request.source);
    uploaded_form *form = held ? held->forms : NULL;
    while (form && !requests_match(form->request, request)) form = form->next;
    return form;
}

static uploaded_image *hold_image(uploads *uploads, image *source) {
    uploaded_image *held = map_get(&uploads->images, (uintptr_t)source);
    if (held) return held;
    held = NEW(uploaded_image);
    held->source = image_retain(source);
    return map_add(&uploads->images, (uintptr_t)source, held);
}

static uploaded_form *add_form(uploads *uploads, image_upload request) {
    uploaded_image *held = hold_image(uploads, request.source);
    uploaded_form *form = NEW(uploaded_form);
    *form = (uploaded_form){.request = request, .next = held->forms};
    return held->forms = form;
}

enum { IMAGES_AT_ONCE = 8 }; // Bounds the memory that waiting mip levels take.

typedef struct image_batch {
    uploaded_form *forms[IMAGES_AT_ONCE];
    int max_size;
} image_batch;

static bool is_larger(const image *image, int size) { return maxi(image->width, image->height) > size; }

static void build_chain(void *context, size_t index) {
    const image_batch *batch = context;
    uploaded_form *form = batch->forms[index];
    const image_upload request = form->request;
    report ignored = {0}; // Without the memory for mip levels, the image itself still draws.
    if (!(request.mipmaps || is_larger(request.source, batch->max_size)) ||
        !mip_chain_build(request.source, (mip_options){request.srgb, request.alpha_cutoff}, &form->chain, &ignored))
        form->chain = (mip_chain){1, {image_retain(request.source)}};
}

static void send_chain(device *device, uploaded_form *form) {
    mip_chain *chain = &form->chain;
    int first = 0;
    while (first + 1 < chain->count && is_larger(chain->levels[first], device_describe(device)->max_texture_size))
        first++;
    const image *top = chain->levels[first];
    const texture_format format = top->format == IMAGE_RGBA32F ? FORMAT_RGBA32F
                                  : top->format == IMAGE_R32F  ? FORMAT_R32F
                                  : form->request.srgb         ? FORMAT_SRGBA8
                                                               : FORMAT_RGBA8;
    const texture_spec spec = {format, top->width, top->height,
                               .mips = form->request.mipmaps ? chain->count - first : 1};
    const void *mips[MAX_MIP_LEVELS];
    for (int mip = 0; mip < spec.mips; mip++) mips[mip] = chain->levels[first + mip]->pixels;
    texture_share(device, &form->texture, spec, mips);
    image_release(chain->levels[0]);
    chain->levels[0] = NULL;
    if (!device_describe(device)->shares_memory) mip_chain_free(chain);
}

void upload_images(uploads *uploads, const image_upload *requests, size_t count) {
    for (size_t next = 0; next < count;) {
        image_batch batch = {.max_size = device_describe(uploads->device)->max_texture_size};
        size_t taken = 0;
        for (; next < count && taken < IMAGES_AT_ONCE; next++)
            if (!find_form(uploads, requests[next])) batch.forms[taken++] = add_form(uploads, requests[next]);
        workers_run(uploads->workers, taken, build_chain, &batch);
        for (size_t i = 0; i < taken; i++) send_chain(uploads->device, batch.forms[i]);
    }
}

const texture *upload_image(uploads *uploads, image_upload request) {
    if (!request.source) return NULL;
    if (!find_form(uploads, request)) upload_images(uploads, &request, 1);
    return &find_form(uploads, request)->texture;
}

const texture *upload_array(uploads *uploads, image *const *layers, int count, bool srgb) {
    const uint64_t key = hash_bytes(srgb, layers, (size_t)count * sizeof *layers);
    uploaded_array *array = map_get(&uploads->arrays, key);
    if (array) return &array->texture;
    array = map_add(&uploads->arrays, key, NEW(uploaded_array));
    for (int layer = 0; layer < count; layer++) {
        assert(layers[layer]->width == layers[0]->width && layers[layer]->height == layers[0]->height);
        PUSH(array->sources, hold_image(uploads, layers[layer])->source);
        mip_chain chain;
        report ignored = {0};
        if (!mip_chain_build(layers[layer], (mip_options){.srgb = srgb}, &chain, &ignored)) continue;
        texture_ensure(uploads->device, &array->texture,
                       (texture_spec){srgb ? FORMAT_SRGBA8 : FORMAT_RGBA8, layers[0]->width, layers[0]->height, count,
                                      .mips = chain.count});
        for (int mip = 0; mip < chain.count; mip++)
            texture_write(&array->texture, mip, layer, chain.levels[mip]->pixels);
        mip_chain_free(&chain);
    }
    return &array->texture;
}

static void destroy_array(void *value) {
    uploaded_array *array = value;
    free(array->sources.items);
    texture_free(&array->texture);
    free(array);
}

static bool drop_unused_array(void *value) {
    const uploaded_array *array = value;
    bool unused = false;
    EACH(source, array->sources) unused |= (*source)->references == 1;
    if (unused) destroy_array(value);
    return unused;
}

static void destroy_mesh(void *value) {
    uploaded_mesh *copy = value;
    for (size_t i = 0; i < COUNT_OF(copy->streams); i++) buffer_free(&copy->streams[i]);
    for (size_t i = 0; i < COUNT_OF(copy->indices); i++) buffer_free(&copy->indices[i]);
    mesh_release(copy->source);
    free(copy);
}

static void destroy_image(void *value) {
    uploaded_image *held = value;
    for (uploaded_form *form = held->forms, *next = NULL; form; form = next) {
        next = form->next;
        texture_free(&form->texture);
        mip_chain_free(&form->chain);
        free(form);
    }
    image_release(held->source);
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

void uploads_sweep(uploads *uploads) {
    map_sweep(&uploads->meshes, drop_unused_mesh);
    map_sweep(&uploads->arrays, drop_unused_array);
    map_sweep(&uploads->images, drop_unused_image);
}

void uploads_free(uploads *uploads) {
    map_free(&uploads->meshes, destroy_mesh);
    map_free(&uploads->images, destroy_image);
    map_free(&uploads->arrays, destroy_array);
}
