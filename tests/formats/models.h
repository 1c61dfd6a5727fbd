// Loading and measuring models, for the tests in this folder.
#pragma once

#include "support/support.h"

#include "base/json.h"
#include "formats/model_file.h"
#include "image/codecs/codec.h"
#include "model/pose.h"

typedef struct loaded {
    model *source;
    pose *pose; ///< Under the first clip, if there is one.
    int warnings;
    char message[MESSAGE_SIZE]; ///< The error, or else the last warning.
} loaded;

static inline void note_warning(const char *message, void *user) {
    loaded *result = user;
    result->warnings++;
    memcpy(result->message, message, strlen(message) + 1);
}

static inline loaded try_load(const char *path) {
    loaded result = {0};
    report report = {.on_warning = note_warning, .user = &result};
    result.source = model_read(path, &(loader){.report = &report, .files = &any_file});
    if (result.source) result.pose = pose_create(result.source, result.source->clips.count ? 0 : -1, &report);
    if (!result.pose) memcpy(result.message, report.error, sizeof report.error);
    return result;
}

static inline loaded load(const char *path) {
    loaded result = try_load(path);
    REQUIRE(result.pose, "%s", result.message);
    return result;
}

static inline void unload(loaded *result) {
    pose_destroy(result->pose);
    model_destroy(result->source);
}

static inline void assert_refused(const char *path, const char *expected) {
    loaded result = try_load(path);
    REQUIRE(!result.source, "a file was read that should give \"%s\"", expected);
    ASSERT_CONTAINS(result.message, path);
    ASSERT_CONTAINS(result.message, expected);
}

static inline void assert_sound(pose *pose) {
    pose_set_time(pose, 2);
    EACH(part, pose->parts) {
        const mesh *mesh = part->mesh;
        assert_int_equal(mesh->index_count % (3 - mesh->topology), 0);
        for (size_t i = 0; i < mesh->index_count; i++) assert_true(mesh->indices[i] < mesh->vertex_count);
        for (int role = 0; role < MAP_COUNT; role++) assert_in_range(part->material->maps[role].uv_set, 0, 1);
    }
}

static inline size_t count_triangles(pose *pose) {
    size_t count = 0;
    EACH(part, pose->parts) count += mesh_triangle_count(part->mesh);
    return count;
}

static inline box3 measure_bounds(pose *pose) {
    box3 bounds = box_empty();
    EACH(part, pose->parts) bounds = box_union(bounds, mesh_transformed_bounds(part->mesh, &part->transform));
    return bounds;
}

static inline float measure_area(pose *pose) {
    float area = 0;
    EACH(part, pose->parts)
        for (size_t i = 0; i < mesh_triangle_count(part->mesh); i++) {
            const uint32_t *corner = part->mesh->indices + 3 * i;
            const float3 *at = part->mesh->positions;
            area += length3(cross3(sub3(at[corner[1]], at[corner[0]]), sub3(at[corner[2]], at[corner[0]]))) / 2;
        }
    return area;
}

/// What a ray along Z meets first.
typedef struct sight {
    float3 color; ///< The base colour, times the opacity.
    float depth;
    int layers; ///< How many triangles lie at that depth.
} sight;

static inline float wrapped(float coordinate, map_wrap wrap) {
    float inside = wrap == WRAP_REPEAT   ? coordinate - floorf(coordinate)
                   : wrap == WRAP_MIRROR ? fabsf(remainderf(coordinate, 2))
                                         : coordinate;
    return clampf(inside, 0, 0.9999f);
}

static inline float3 surface_color(const posed_part *part, const uint32_t *corners, float3 weights) {
    const material_map *map = &part->material->maps[MAP_BASE_COLOR];
    const float2 *uvs = part->mesh->uvs[map->uv_set];
    float3 paint = {0};
    float2 uv = {0};
    for (int k = 0; k < 3; k++) {
        paint = add_scaled3(paint, part->mesh->colors ? part->mesh->colors[corners[k]].xyz : splat3(1), weights.at[k]);
        if (uvs) uv = add2(uv, scale2(uvs[corners[k]], weights.at[k]));
    }
    float3 color = mul3(paint, scale3(part->material->base_color, part->material->opacity));
    if (!map->image) return color;
    float u = uv.x * map->scale.x, v = uv.y * map->scale.y, cosine = cosf(map->rotation), sine = sinf(map->rotation);
    int x = (int)(wrapped(cosine * u + sine * v + map->offset.x, map->wrap[0]) * map->image->width);
    int y = (int)(wrapped(cosine * v - sine * u + map->offset.y, map->wrap[1]) * map->image->height);
    const uint8_t *texel = map->image->bytes + 4 * ((size_t)y * map->image->width + x);
    return mul3(color, scale3(f3(texel[0], texel[1], texel[2]), 1 / 255.0f));
}

/// Looks at (x, y) from +Z if `side` is 1, and from -Z if it is -1. Of a cloud it sees the nearest point.
static inline sight look_at(pose *pose, float2 place, float side) {
    sight seen = {.depth = INFINITY};
    EACH(part, pose->parts) {
        const mesh *mesh = part->mesh;
        for (size_t i = 0; mesh->topology == MESH_POINTS && i < mesh->index_count; i++) {
            uint32_t point = mesh->indices[i];
            float distance =
                distance3(transform_point(&part->transform, mesh->positions[point]), f3(place.x, place.y, 0));
            if (distance < seen.depth)
                seen = (sight){surface_color(part, (uint32_t[]){point, point, point}, f3(1, 0, 0)), distance, 1};
        }
        for (size_t i = 0; i < mesh_triangle_count(mesh); i++) {
            const uint32_t *corners = mesh->indices + 3 * i;
            float3 offset[3], weights;
            for (int k = 0; k < 3; k++)
                offset[k] =
                    sub3(transform_point(&part->transform, mesh->positions[corners[k]]), f3(place.x, place.y, 0));
            for (int k = 0; k < 3; k++) weights.at[k] = cross3(offset[(k + 1) % 3], offset[(k + 2) % 3]).z;
            float area = dot3(weights, splat3(1));
            bool is_front = (area * side > 0) != matrix_mirrors(&part->transform);
            weights = scale3(weights, 1 / area);
            if (!(weights.x >= 0 && weights.y >= 0 && weights.z >= 0) || !(is_front || part->material->double_sided))
                continue;
            float depth = -side * dot3(weights, f3(offset[0].z, offset[1].z, offset[2].z));
            if (depth < seen.depth - 1e-5f) seen = (sight){surface_color(part, corners, weights), depth, 0};
            seen.layers += fabsf(depth - seen.depth) <= 1e-5f;
        }
    }
    return seen;
}

static inline const char *color_name(float3 color) {
    static const char *const names[] = {"red", "green", "blue"};
    for (int i = 0; i < 3; i++)
        if (color.at[i] > 2 * maxf(color.at[(i + 1) % 3], color.at[(i + 2) % 3])) return names[i];
    return "grey";
}

static inline void scratch_picture(const char *name, int width, int height, const uint8_t *rgba) {
    byte_array file = {0};
    report report = {0};
    assert_true(encode_png(&(raster){width, height, 4, RASTER_U8, rgba}, NULL, &file, &report));
    scratch_bytes(name, file.items, file.count);
    free(file.items);
}
