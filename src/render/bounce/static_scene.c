#include "render/bounce/static_scene.h"

#include "base/map.h"
#include "render/surfaces/material.h"

#include <meshoptimizer.h>

enum { MESH_TRIANGLE_BUDGET = 200000, MIN_TRIANGLES = 16, PLAIN_TRIANGLES = 32, TERRAIN_CELL_BUDGET = 256 * 256 };

static float4 texel_at(const image *image, float2 uv, bool is_srgb) {
    const int x = clampi((int)(uv.x * (float)image->width), 0, image->width - 1);
    const int y = clampi((int)(uv.y * (float)image->height), 0, image->height - 1);
    const uint8_t *bytes = image->bytes + 4 * ((size_t)y * (size_t)image->width + (size_t)x);
    float4 texel;
    for (int c = 0; c < 4; c++)
        texel.at[c] = is_srgb && c < 3 ? srgb_to_linear((float)bytes[c] / 255) : (float)bytes[c] / 255;
    return texel;
}

// From a few hundred texels. With `has_alpha`, those that are clear do not count toward the colour.
static float4 mean_color(const image *image, bool has_alpha) {
    enum { SAMPLES = 233 };
    if (!image) return f4(1, 1, 1, 1);
    float4 sum = {0};
    for (int i = 0; i < SAMPLES; i++) {
        const float4 texel = texel_at(image, f2(((float)i + 0.5f) / SAMPLES, fmodf(0.618034f * (float)i, 1)), true);
        sum = add_scaled4(sum, with_w(texel.xyz, 1), has_alpha ? texel.w : 1);
    }
    return with_w(scale3(sum.xyz, 1 / maxf(sum.w, 1e-6f)), sum.w / SAMPLES);
}

static float4 mean_base_color(const material *material) {
    return mean_color(material->maps[MAP_BASE_COLOR].image, material->alpha_mode != ALPHA_OPAQUE);
}

surface_colors material_mean_colors(const material *material) {
    if (!material) return (surface_colors){.albedo = splat3(1)};
    const float3 color = mul3(material->base_color, mean_base_color(material).xyz);
    if (material->unlit) return (surface_colors){.emission = color};
    return (surface_colors){color, mul3(material->emissive, mean_color(material->maps[MAP_EMISSIVE].image, false).xyz)};
}

static bool is_traced(const frame_item *item) {
    const material *material = item->material;
    const bool is_clear =
        !material_casts_shadow(material) || (material->alpha_mode == ALPHA_BLEND && material->opacity < 0.9f);
    return !item->moves && mesh_triangle_count(item->mesh) > 0 && !is_clear;
}

uint64_t static_scene_hash(const frame *frame) {
    uint64_t hash = hash_mix(1, frame->generation);
    EACH(item, frame->items) {
        if (!is_traced(item)) continue;
        const material *material = item->material;
        hash = hash_mix(item_shape_hash(hash, item), (uintptr_t)material + material->double_sided);
        if (material->alpha_mode != ALPHA_OPAQUE) hash = HASH_VALUE(hash, material->maps[MAP_BASE_COLOR]);
    }
    EACH(terrain, frame->terrains)
        if (!terrain->moves) hash = terrain_hash(hash, terrain);
    return hash;
}

typedef struct material_entry {
    uint32_t index;
    float coverage; ///< The fraction of a surface that its alpha leaves.
} material_entry;

typedef struct index_list {
    size_t count;
    uint32_t indices[];
} index_list;

typedef struct scene_builder {
    static_scene *scene;
    map materials, simplified;
    ARRAY(bool) casts_shadow;
} scene_builder;

static material_entry entry_for(scene_builder *build, const material *material) {
    const uint64_t key = hash_mix(0, (uintptr_t)material);
    const material_entry *known = map_get(&build->materials, key);
    if (known) return *known;
    const material_entry made = {(uint32_t)build->scene->materials.count, material ? mean_base_color(material).w : 1};
    PUSH(build->scene->materials, material);
    map_add(&build->materials, key, copy_bytes(&made, sizeof made));
    return made;
}

static void add_triangle(scene_builder *build, const float3 corners[3], static_triangle triangle, bool casts_shadow) {
    static_scene *scene = build->scene;
    const float3 across = cross3(sub3(corners[1], corners[0]), sub3(corners[2], corners[0]));
    const float longest = maxf(distance3(corners[0], corners[1]),
                               maxf(distance3(corners[1], corners[2]), distance3(corners[2], corners[0])));
    triangle.breadth = length3(across) / longest;
    if (!(triangle.breadth > 0 && triangle.breadth < INFINITY)) return;
    triangle.normal = normalize3(across);
    for (int i = 0; i < 3; i++) {
        PUSH(scene->corners, corners[i]);
        scene->bounds = box_add(scene->bounds, corners[i]);
    }
    PUSH(scene->triangles, triangle);
    PUSH(build->casts_shadow, casts_shadow);
}

static matrix recentered(matrix transform, float3 center) {
    transform.column[3].xyz = sub3(transform.column[3].xyz, center);
    return transform;
}

// A power of two if it is not the whole mesh, so that copies of much the same size share one simplification.
static size_t triangle_allowance(const frame_item *item, float per_metre) {
    const size_t whole = mesh_triangle_count(item->mesh);
    // Plants do with few, and a mesh that has few anyway may well be a wall.
    const float priority = item->mesh->sway ? 0.5f : whole <= PLAIN_TRIANGLES ? 16 : 1;
    const float allowed = per_metre * priority * box_radius(item->bounds);
    return allowed >= (float)whole ? whole : allowed < MIN_TRIANGLES ? 0 : (size_t)1 << ilogbf(allowed);
}

// The most triangles for each metre of an item's radius that keep all within the budget.
static float affordable_density(const frame *frame) {
    float low = -40, high = 40; // Powers of two.
    for (int step = 0; step < 10; step++) {
        const float middle = (low + high) / 2, density = exp2f(middle);
        size_t total = 0;
        EACH(item, frame->items) total += is_traced(item) ? triangle_allowance(item, density) : 0;
        *(total > MESH_TRIANGLE_BUDGET ? &high : &low) = middle;
    }
    return exp2f(low);
}

static const index_list *simplify(scene_builder *build, const mesh *mesh, size_t triangles) {
    const uint64_t key = hash_mix(hash_mix(0, (uintptr_t)mesh), triangles);
    const index_list *known = map_get(&build->simplified, key);
    if (known) return known;
    index_list *made = allocate(1, sizeof *made + mesh->index_count * sizeof *made->indices);
    made->count = meshopt_simplifySloppy(made->indices, mesh->indices, mesh->index_count, mesh->positions->at,
                                         mesh->vertex_count, sizeof *mesh->positions, 3 * triangles, 1, NULL);
    return map_add(&build->simplified, key, made);
}

// A triangle with holes shrinks to the area that is left. Of leaves only the first are kept, and they grow.
static void add_item(scene_builder *build, const frame_item *item, size_t allowance) {
    const mesh *mesh = item->mesh;
    const material_entry entry = entry_for(build, item->material);
    const uint32_t *indices = mesh->indices;
    size_t count = 3 * allowance;
    if (count < mesh->index_count && !mesh->anchors) {
        const index_list *simpler = simplify(build, mesh, allowance);
        indices = simpler->indices;
        count = simpler->count;
    }
    const bool has_gaps = mesh->anchors || entry.coverage < 0.9f, mirrors = matrix_mirrors(&item->transform);
    const float growth = sqrtf(entry.coverage * (mesh->anchors ? (float)mesh->index_count / (float)count : 1));
    const matrix transform = recentered(item->transform, build->scene->center);
    static_triangle triangle = {.tint = splat3(1),
                                .material = entry.index,
                                .kind = has_gaps || mesh->sway         ? TRIANGLE_FOLIAGE
                                        : item->material->double_sided ? TRIANGLE_SHEET
                                                                       : TRIANGLE_SOLID};
    for (size_t first = 0; first + 2 < count; first += 3) {
        float3 corners[3];
        for (int i = 0; i < 3; i++)
            corners[mirrors ? 2 - i : i] = transform_point(&transform, mesh->positions[indices[first + i]]);
        const float3 middle = scale3(add3(add3(corners[0], corners[1]), corners[2]), 1.0f / 3);
        for (int i = 0; has_gaps && i < 3; i++) corners[i] = mix3(middle, corners[i], growth);
        if (mesh->colors) triangle.tint = mesh->colors[indices[first]].xyz;
        add_triangle(build, corners, triangle, item->casts_shadow);
    }
}

static float3 terrain_color(const frame_terrain *terrain, const float3 *layer_colors, float2 uv) {
    const float4 weights = terrain->weights ? texel_at(terrain->weights, uv, false) : f4(1, 0, 0, 0);
    float3 color = {0};
    for (int i = 0; i < terrain->layer_count; i++) color = add_scaled3(color, layer_colors[i], weights.at[i]);
    return terrain->tint ? mul3(color, texel_at(terrain->tint, uv, true).xyz) : color;
}

static void add_terrain(scene_builder *build, const frame_terrain *terrain, int cells_a_side) {
    const heightfield *field = terrain->field;
    const int columns = mini(field->columns - 1, cells_a_side), rows = mini(field->rows - 1, cells_a_side);
    const matrix transform = recentered(terrain->transform, build->scene->center);
    const int mirrors = matrix_mirrors(&transform);
    float3 layer_colors[TERRAIN_MAX_LAYERS];
    for (int i = 0; i < terrain->layer_count; i++) layer_colors[i] = mean_color(terrain->layers[i].color, false).xyz;
    static_triangle triangle = {.material = entry_for(build, NULL).index, .kind = TRIANGLE_TERRAIN};
    for (int cell = 0; cell < columns * rows; cell++) {
        const int column = cell % columns, row = cell / columns;
        float3 at[4];
        for (int i = 0; i < 4; i++)
            at[i] = transform_point(
                &transform, heightfield_sample_position(field, (column + i % 2) * (field->columns - 1) / columns,
                                                        (row + i / 2) * (field->rows - 1) / rows));
        triangle.tint = terrain_color(terrain, layer_colors,
                                      f2(((float)column + 0.5f) / (float)columns, ((float)row + 0.5f) / (float)rows));
        add_triangle(build, (float3[]){at[0], at[2 - mirrors], at[3]}, triangle, terrain->casts_shadow);
        add_triangle(build, (float3[]){at[0], at[3], at[1 + mirrors]}, triangle, terrain->casts_shadow);
    }
}

bool static_scene_build(static_scene *scene, const frame *frame, report *report) {
    box3 bounds = box_empty();
    int terrains = 0;
    EACH(item, frame->items)
        if (is_traced(item)) bounds = box_union(bounds, item->bounds);
    EACH(terrain, frame->terrains) {
        if (terrain->moves) continue;
        bounds = box_union(bounds, terrain->bounds);
        terrains++;
    }
    *scene = (static_scene){.center = box_is_empty(bounds) ? splat3(0) : box_center(bounds), .bounds = box_empty()};
    scene_builder build = {.scene = scene};
    const float density = affordable_density(frame);
    EACH(item, frame->items) {
        const size_t allowance = is_traced(item) ? triangle_allowance(item, density) : 0;
        if (allowance > 0) add_item(&build, item, allowance);
    }
    const int cells_a_side = (int)ceilf(sqrtf((float)TERRAIN_CELL_BUDGET / (float)maxi(terrains, 1)));
    EACH(terrain, frame->terrains)
        if (!terrain->moves) add_terrain(&build, terrain, cells_a_side);
    scene->bvh = wide_bvh_create(scene->corners.items, build.casts_shadow.items, scene->triangles.count, report);
    map_free(&build.materials, free);
    map_free(&build.simplified, free);
    free(build.casts_shadow.items);
    return scene->bvh != NULL;
}

void static_scene_free(static_scene *scene) {
    free(scene->corners.items);
    free(scene->triangles.items);
    free(scene->materials.items);
    wide_bvh_destroy(scene->bvh);
    *scene = (static_scene){0};
}
