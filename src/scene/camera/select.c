#include "scene/camera/select.h"

#include "base/text.h"
#include "model/pose.h"
#include "scene/emit.h"
#include "scene/property/read_properties.h"
#include "scene/sim/mover_state.h"
#include <string.h>

static bool check_pose(reader *in, const camera_values *values) {
    if (!values->pose.items) return true;
    const matrix pose = camera_given_pose(values);
    const bool is_affine =
        pose.column[0].w == 0 && pose.column[1].w == 0 && pose.column[2].w == 0 && fabsf(pose.column[3].w - 1) < 1e-4f;
    if (is_affine && is_rigid_pose(&pose)) return true;
    reader_enter_key(in, "pose");
    return READ_FAIL(in, "%s",
                     is_affine ? "must only turn and move, with no scale, shear or mirroring"
                               : "its last row must be [0, 0, 0, 1]; write the matrix by rows");
}

static bool check_camera(reader *in, const camera_values *values) {
    const intrinsics_values *k = &values->intrinsics;
    if (k->given && (!is_set(k->fx) || k->width == 0 || k->height == 0)) {
        reader_enter_key(in, "intrinsics");
        return READ_FAIL(in, "needs `fx`, `width` and `height`");
    }
    if (!check_pose(in, values)) return false;
    if (camera_is_placed(values) && (is_set(values->azimuth) || is_set(values->elevation)) &&
        !reader_warn(in, "`azimuth` and `elevation` are not used, because it has a `%s`",
                     values->pose.items ? "pose" : "position"))
        return false;
    if (values->far > 0 && values->far <= values->near)
        return READ_FAIL(in, "`far` (%g) must be beyond `near` (%g)", values->far, values->near);
    return true;
}

/// Checks what a camera follows, and makes it the active camera if it is `chosen`.
static bool offer_camera(builder *build, const camera_values *values, json_object *definition, bool chosen) {
    scene *scene = build->scene;
    const object *followed =
        values->follow ? scene_require(scene, values->follow, build_report(build)) : first_mover(&scene->objects);
    const bool follows =
        values->controller == CONTROLLER_FOLLOW || (values->follow && !json_member(definition, "controller"));
    if (values->follow && !followed) {
        reader_enter_key(&build->in, "follow");
        return reader_locate(&build->in);
    }
    if (follows && !followed) return READ_FAIL(&build->in, "its controller needs `follow`, the name of an object");
    if (!chosen) return true;
    scene->camera = (active_camera){.values = values, .definition = definition, .followed = follows ? followed : NULL};
    return true;
}

static bool read_named_cameras(builder *build, suggestion *near) {
    json_object *cameras = build->scene->values.cameras;
    if (!cameras) return true;
    size_t outer_mark = reader_enter_key(&build->in, "cameras");
    if (!json_object_is_type(cameras, json_type_object))
        return READ_FAIL(&build->in, "expected cameras by name in braces, not %s", json_brief(cameras));
    json_object_object_foreach(cameras, name, definition) {
        camera_values *values = store_keep(build->in.store, NEW(camera_values));
        size_t mark = reader_enter_key(&build->in, name);
        if (!read_properties(&build->in, &camera_table, definition, values) || !check_camera(&build->in, values))
            return false;
        const bool chosen = near->word && strcmp(name, near->word) == 0;
        if (!offer_camera(build, values, definition, chosen)) return false;
        reader_leave(&build->in, mark);
        if (near->word) suggestion_offer(near, name);
    }
    reader_leave(&build->in, outer_mark);
    return true;
}

static bool find_model_camera(scene *scene, const char *number) {
    if (!*number || strspn(number, "0123456789") != strlen(number)) return false;
    size_t index = strtoul(number, NULL, 10);
    EACH(each, scene->objects) {
        const pose *posed = object_pose(*each);
        if (posed && index < posed->cameras.count && (*each)->instances.count > 0) {
            scene->camera.model = *each;
            scene->camera.model_camera = index;
            return true;
        }
        if (posed) index -= index < posed->cameras.count ? 0 : posed->cameras.count;
    }
    return false;
}

// An animated model is framed over its whole clip, so that the camera can stand still.
static bool measure_subject(scene *scene, report *report) {
    enum { SAMPLES = 8, MAX_CLIP_SECONDS = 3600 };
    box3 subject = scene_framed_bounds(scene);
    for (int i = SAMPLES - 1; i >= 0 && scene->longest_clip > 0; i--) {
        if (!scene_emit_objects(scene, fmin(scene->longest_clip, MAX_CLIP_SECONDS) * i / SAMPLES, report)) return false;
        subject = box_union(subject, scene_framed_bounds(scene));
    }
    if (box_is_empty(subject)) subject = (box3){0};
    scene->camera.subject = box_radius(subject) > 0 ? subject : box_grow(subject, 1);
    return true;
}

bool camera_measures_subject(const scene *scene) {
    const camera_values *chosen = scene->camera.values;
    const bool is_placed =
        scene->camera.followed || (is_set(chosen->position.x) && is_set(chosen->target.x) && !scene->camera.model);
    return !is_placed || scene->values.environment.ground_shadow != 0;
}

bool camera_measure(scene *scene, report *report) {
    const object *followed = scene->camera.followed;
    if (followed)
        scene->camera.followed_start = followed->instances.count ? followed->instances.items[0] : matrix_identity();
    return !camera_measures_subject(scene) || measure_subject(scene, report);
}

bool camera_select(builder *build) {
    scene *scene = build->scene;
    const camera_values *own = &scene->values.camera;
    scene->camera.values = own;
    suggestion near = {.word = own->use};
    if (!read_named_cameras(build, &near)) return false;
    size_t mark = reader_enter_key(&build->in, "camera");
    json_object *definition = json_member(scene->sections, "camera");
    if (!check_camera(&build->in, own) || !offer_camera(build, own, definition, !own->use)) return false;
    if (own->use && scene->camera.values == own && !find_model_camera(scene, own->use)) {
        reader_enter_key(&build->in, "use");
        if (near.nearest) return READ_FAIL(&build->in, "no camera is named \"%s\"%s", own->use, suggestion_hint(&near));
        return READ_FAIL(&build->in, "the scene has no camera \"%s\"", own->use);
    }
    reader_leave(&build->in, mark);
    return true;
}
