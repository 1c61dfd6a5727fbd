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

static inline void scratch_picture(const char *name, int width, int height, const uint8_t *rgba) {
    byte_array file = {0};
    report report = {0};
    assert_true(encode_png(&(raster){width, height, 4, RASTER_U8, rgba}, NULL, &file, &report));
    scratch_bytes(name, file.items, file.count);
    free(file.items);
}
