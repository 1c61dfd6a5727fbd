// Workspaces for the editor's tests. Each lasts until the program's tests end.
#pragma once

#include "support/pictures.h"

#include "editor/changes.h"
#include "editor/gizmo.h"
#include "editor/objects.h"

static inline void close_all(void *opened) {
    workspace *work = opened;
    dio_scene_destroy(work->scene);
    workspace_close(work);
    free(work);
}

static inline workspace *open_input(const char *input) {
    dio_error error;
    dio_scene *world = dio_scene_load(input, NULL, &error);
    REQUIRE(world, "%s", error.message);
    workspace *work = NEW(workspace);
    workspace_open(work, world, input, file_digest(input));
    return keep_until_end(work, close_all);
}

static inline workspace *open_text(const char *text) { return open_input(scratch_text("scene.json", text)); }
static inline const char *document(const workspace *work) { return text_of("%s", dio_scene_document(work->scene)); }

#define ASSERT_DONE(work, action) REQUIRE(action, "%s", (work)->message)
#define ASSERT_VALUE(work, path, expected) assert_string_equal(dio_scene_get((work)->scene, path, NULL), expected)

/// Selects these ids. The last is the active one.
#define SELECT(work, ...) select_ids(work, (const unsigned[]){__VA_ARGS__, 0})

static inline void select_ids(workspace *work, const unsigned *ids) {
    workspace_end_step(work);
    selection_free(&work->selected);
    for (; *ids; ids++) selection_add(&work->selected, *ids);
}

static inline matrix world_of(const workspace *work, unsigned id) {
    dio_object chosen;
    assert_true(dio_scene_object(work->scene, id, &chosen));
    matrix transform;
    memcpy(&transform, chosen.transform, sizeof transform);
    return transform;
}

static inline float3 from_cglm(vec3s point) { return f3(point.x, point.y, point.z); }

static inline vec2s pixel_of(const lens *view, float3 point) {
    vec2s pixel;
    assert_true(lens_project(view, (vec3s){{point.x, point.y, point.z}}, &pixel));
    return pixel;
}

static const pixel_box PICTURE = {{{200, 20}}, {{1000, 620}}};

static inline lens scene_lens(const workspace *work) {
    return lens_of(dio_scene_camera(work->scene, aspect_of(PICTURE)), PICTURE);
}
