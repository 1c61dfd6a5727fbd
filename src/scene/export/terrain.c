#include "image/mipmaps.h"
#include "scene/export/convert.h"

enum { MIN_SIDE = 128, MAX_SIDE = 2048, TEXELS_A_METRE = 64 };

mesh *export_terrain_mesh(const heightfield *field, report *report) {
    uint32_t columns = (uint32_t)field->columns, rows = (uint32_t)field->rows;
    mesh *made =
        mesh_create((size_t)columns * rows, 3 * heightfield_triangle_count(field), MESH_NORMALS | MESH_UVS, report);
    if (!made) return NULL;
    uint32_t *index = made->indices;
    for (uint32_t here = 0; here < columns * rows; here++) {
        uint32_t column = here % columns, row = here / columns, below = here + columns;
        made->positions[here] = heightfield_sample_position(field, (int)column, (int)row);
        made->normals[here] = heightfield_sample_normal(field, (int)column, (int)row);
        made->uvs[0][here] = f2((float)column / (float)(columns - 1), (float)row / (float)(rows - 1));
        if (column + 1 == columns || row + 1 == rows) continue;
        const uint32_t cell[] = {here, below, below + 1, here, below + 1, here + 1};
        for (size_t i = 0; i < COUNT_OF(cell); i++) *index++ = cell[i];
    }
    mesh_changed(made);
    return made;
}

typedef struct baking {
    const frame_terrain *land;
    const image *layers[TERRAIN_MAX_LAYERS]; ///< Each about as fine as the result, so that it does not alias.
    float from_srgb[256], from_linear[256];
    image *result;
} baking;

// Bilinear, with `uv` within 0..1. `decode` gives each byte's value.
static float4 sample(const image *picture, float2 uv, const float *decode) {
    float x = clampf(uv.x * (float)picture->width - 0.5f, 0, (float)(picture->width - 1));
    float y = clampf(uv.y * (float)picture->height - 0.5f, 0, (float)(picture->height - 1));
    float4 corners[4];
    for (int i = 0; i < 4; i++) {
        size_t column = mini((int)x + i % 2, picture->width - 1), row = mini((int)y + i / 2, picture->height - 1);
        const uint8_t *texel = picture->bytes + 4 * (row * picture->width + column);
        corners[i] = f4(decode[texel[0]], decode[texel[1]], decode[texel[2]], decode[texel[3]]);
    }
    float across = x - floorf(x);
    return mix4(mix4(corners[0], corners[1], across), mix4(corners[2], corners[3], across), y - floorf(y));
}

// As in the terrain shader: a faint layer is left out, and the bias sharpens the borders between the rest.
static const float MIN_LAYER_WEIGHT = 0.15f, LAYER_WEIGHT_BIAS = 0.1f;

static float3 blended_layers(const baking *job, float4 weights, float3 place) {
    float3 color = {0};
    float total = 0;
    for (int i = 0; i < job->land->layer_count; i++) {
        if (weights.at[i] <= MIN_LAYER_WEIGHT) continue;
        float2 tiles = scale2(f2(place.x, place.z), 1 / job->land->layers[i].tile_size);
        float2 within = f2(tiles.x - floorf(tiles.x), tiles.y - floorf(tiles.y));
        float weight = square(weights.at[i] - LAYER_WEIGHT_BIAS);
        color = add_scaled3(color, sample(job->layers[i], within, job->from_srgb).xyz, weight);
        total += weight;
    }
    return scale3(color, 1 / total);
}

// Follows render/shaders/terrain.glsl, but lays every picture from above and blends them by their weights alone.
static float3 color_at(const baking *job, float2 uv) {
    const frame_terrain *land = job->land;
    float2 at = f2((uv.x - 0.5f) * land->field->size.x, (uv.y - 0.5f) * land->field->size.y);
    float3 place = transform_point(&land->transform, f3(at.x, heightfield_height(land->field, at), at.y));
    float3 color =
        blended_layers(job, land->weights ? sample(land->weights, uv, job->from_linear) : f4(1, 0, 0, 0), place);
    float noise = sample(land->normals, uv, job->from_linear).w;
    if (land->weights || land->material->triplanar > 0)
        color = mul3(color, mix3(f3(0.68f, 0.74f, 0.76f), f3(1.3f, 1.24f, 1.12f), noise));
    if (land->tint) color = mul3(color, sample(land->tint, uv, job->from_srgb).xyz);
    return scale3(color, 1 - 0.45f * smoothstep(0.15f, -0.15f, place.y - land->wet_height + 0.4f * (noise - 0.5f)));
}

static void bake_row(void *context, size_t row) {
    const baking *job = context;
    int width = job->result->width;
    uint8_t *to = job->result->bytes + 4 * row * width;
    for (int x = 0; x < width; x++) {
        float3 color =
            color_at(job, f2(((float)x + 0.5f) / (float)width, ((float)row + 0.5f) / (float)job->result->height));
        for (int i = 0; i < 4; i++) *to++ = i < 3 ? (uint8_t)lrintf(255 * linear_to_srgb(saturate(color.at[i]))) : 255;
    }
}

static int side_for(float metres) {
    int side = MIN_SIDE;
    while (side < MAX_SIDE && (float)side < metres * TEXELS_A_METRE) side *= 2;
    return side;
}

image *export_terrain_colors(const frame_terrain *land, workers *pool, report *report) {
    float2 size = land->field->size;
    baking job = {land, .result = image_create(side_for(size.x), side_for(size.y), IMAGE_RGBA8, report)};
    for (int i = 0; i < 256; i++) {
        job.from_linear[i] = (float)i / 255;
        job.from_srgb[i] = srgb_to_linear(job.from_linear[i]);
    }
    float texel = maxf(size.x / (float)side_for(size.x), size.y / (float)side_for(size.y));
    mip_chain chains[TERRAIN_MAX_LAYERS] = {0};
    bool ok = job.result != NULL;
    for (int i = 0; ok && i < land->layer_count; i++) {
        ok = mip_chain_build(land->layers[i].color, (mip_options){.srgb = true}, &chains[i], report);
        float level = ceilf(log2f(texel * (float)land->layers[i].color->width / land->layers[i].tile_size));
        if (ok) job.layers[i] = chains[i].levels[(int)clampf(level, 0, (float)(chains[i].count - 1))];
    }
    if (ok) workers_run(pool, (size_t)job.result->height, bake_row, &job);
    for (int i = 0; i < land->layer_count; i++) mip_chain_free(&chains[i]);
    if (ok) return job.result;
    image_release(job.result);
    return NULL;
}

float export_terrain_roughness(const frame_terrain *land) {
    double sum = 0;
    for (int i = 0; i < land->layer_count; i++) {
        const image *surface = land->layers[i].surface;
        size_t count = (size_t)surface->width * surface->height;
        for (size_t k = 0; k < count; k++) sum += surface->bytes[4 * k + 2] / (255.0 * (double)count);
    }
    return (float)(sum / land->layer_count);
}
