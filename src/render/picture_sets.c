#include "render/picture_sets.h"

#include "base/hash.h"
#include "render/renderer.h"

const gpu_texture *upload_layers(uploads *cache, image *const *layers, int count, bool srgb) {
    uint64_t key = hash_bytes(srgb, layers, (size_t)count * sizeof *layers);
    uploaded_set *array = map_get(&cache->sets, key);
    if (array) return &array->table.texture;
    array = map_add(&cache->sets, key, NEW(uploaded_set));
    for (int layer = 0; layer < count; layer++) {
        uploaded_set_add(cache, array, layers[layer]);
        mip_chain chain;
        report ignored = {0};
        if (!mip_chain_build(layers[layer], (mip_options){.srgb = srgb}, &chain, &ignored)) continue;
        gpu_texture_ensure(
            cache->gpu, &array->table.texture,
            (gpu_texture_spec){srgb ? GPU_SRGBA8 : GPU_RGBA8, layers[0]->width, layers[0]->height, count, chain.count});
        for (int level = 0; level < chain.count; level++)
            gpu_texture_write(&array->table.texture, level, layer, chain.levels[level]->pixels);
        mip_chain_free(&chain);
    }
    return &array->table.texture;
}

bool table_is_faster(const uploads *cache, const image *picture, int set_count) {
    const gpu_driver *driver = gpu_describe(cache->gpu);
    size_t most = (size_t)mini(driver->largest_table, 1 << 25); // The shader is told a quarter of it in a float.
    return driver->software && texel_table_suits(picture) && texel_table_size(picture) * (size_t)set_count <= most;
}

enum { STRIP_TEXELS = 1 << 14 };

typedef struct table_job {
    const picture_set *set;
    mip_chain chains[TEXEL_TABLE_MAX_PICTURES];
    int level;
    uint32_t *words; ///< Of that level.
} table_job;

static void build_chain(void *context, size_t index) {
    table_job *job = context;
    image_upload request = job->set->pictures[index];
    report ignored = {0}; // Without the memory for its levels, a picture is left out.
    mip_chain_build(request.source, (mip_options){request.srgb, request.alpha_cutoff}, &job->chains[index], &ignored);
}

static void fill_strip(void *context, size_t strip) {
    const table_job *job = context;
    int stride = texel_table_words(job->set->count);
    for (int i = 0; i < job->set->count; i++) {
        const image *level = job->chains[i].levels[job->level];
        if (!level) continue;
        size_t first = strip * STRIP_TEXELS, left = (size_t)level->width * level->height - first;
        texel_table_fill(level, job->set->pictures[i].srgb, first, left < STRIP_TEXELS ? left : STRIP_TEXELS,
                         job->words + first * stride + i, stride);
    }
}

static void fill_table(workers *pool, const picture_set *set, uint32_t *words) {
    const image *first = set->pictures[0].source;
    table_job job = {.set = set};
    workers_run(pool, (size_t)set->count, build_chain, &job);
    for (; job.level <= texel_table_last_level(first); job.level++) {
        size_t texels = (size_t)first->width * first->height >> 2 * job.level;
        job.words = words + texel_table_level_start(first, job.level) * texel_table_words(set->count);
        workers_run(pool, (texels + STRIP_TEXELS - 1) / STRIP_TEXELS, fill_strip, &job);
    }
    for (int i = 0; i < set->count; i++) mip_chain_free(&job.chains[i]);
}

uint64_t picture_sets_key(const picture_set *sets, int set_count) {
    uint64_t key = 0;
    for (const picture_set *set = sets; set < sets + set_count; set++)
        for (const image_upload *each = set->pictures; each < set->pictures + set->count; each++)
            key = HASH_VALUE(hash_mix(key, 2 * (uintptr_t)each->source + each->srgb), each->alpha_cutoff);
    return key;
}

static const gpu_table *upload_table(uploads *cache, const picture_set *sets, int set_count) {
    uint64_t key = picture_sets_key(sets, set_count);
    uploaded_set *made = map_get(&cache->sets, key);
    if (made) return &made->table;
    made = map_add(&cache->sets, key, NEW(uploaded_set));
    int stride = texel_table_words(sets->count);
    size_t size = texel_table_size(sets->pictures[0].source);
    uint32_t *words = gpu_table_open(&made->table, stride == 4 ? GPU_RGBA32UI : GPU_RG32UI, size * (size_t)set_count);
    for (int i = 0; i < set_count; i++) {
        for (int j = 0; j < sets[i].count; j++) uploaded_set_add(cache, made, sets[i].pictures[j].source);
        if (words) fill_table(cache->workers, &sets[i], words + (size_t)i * size * stride);
    }
    if (words) gpu_table_close(&made->table);
    return &made->table;
}

void bind_table(renderer *engine, const picture_set *sets, int set_count, text_builder *defines) {
    const image *first = sets->pictures[0].source;
    int colors = 0;
    for (int i = 0; i < sets->count; i++) colors |= sets->pictures[i].srgb << i;
    text_append(defines, "#define TABLE_COLORS %d\n", colors);
    gpu_set_texture(engine->gpu, "u_table", &upload_table(&engine->uploads, sets, set_count)->texture, GPU_EXACT);
    GPU_SET(engine->gpu, "u_table_shape",
            f4((float)first->width, (float)first->height, (float)texel_table_level_start(first, 0),
               (float)texel_table_last_level(first)));
    GPU_SET(engine->gpu, "u_table_levels", f2(engine->level_bias, engine->quality->trilinear_always ? 1 : 0.4f));
}
