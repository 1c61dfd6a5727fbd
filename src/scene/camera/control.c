#include "scene/camera/control.h"

#include "model/pose.h"
#include "scene/emit.h"
#include "scene/objects/transform.h"

camera scene_camera(const scene *scene, float aspect) {
    const camera_values *values = scene->camera.values;
    const simulation *run = &scene->simulation;
    if (!scene->camera.followed)
        return run->rig.taken ? camera_rig_view(&run->rig, &scene->camera, &run->keys, scene->frame.time, aspect)
                              : active_camera_view(&scene->camera, aspect);
    camera view =
        follow_camera(&run->rig.follow, &scene->camera, &scene->colliders.solids, step_fraction(&scene->simulation));
    view.pose.column[3].xyz = camera_clamp(values, view.pose.column[3].xyz);
    view.orthographic = values->orthographic;
    camera_set_intrinsics(&view, camera_given_intrinsics(values));
    view.far = values->far;
    if (values->near > 0 || (view.far > 0 && view.near >= view.far)) view.near = values->near;
    return view;
}

void camera_heading(const scene *scene, float *heading) {
    const active_camera *chosen = &scene->camera;
    // A model's own camera is posed only for frames, so steps cannot rely on it.
    bool is_given = chosen->followed || (camera_is_placed(chosen->values) && !chosen->model);
    if (!is_given && !scene->simulation.rig.taken) return;
    // The right vector stays level even when the camera looks straight down.
    const float3 right = scene_camera(scene, DEFAULT_ASPECT).pose.column[0].xyz;
    *heading = atan2f(right.z, -right.x);
}

float3 camera_step_position(scene *scene) {
    const active_camera *chosen = &scene->camera;
    if (!chosen->model || scene->simulation.rig.taken) return scene_camera(scene, DEFAULT_ASPECT).pose.column[3].xyz;
    object *owner = scene->objects.items[chosen->model->id - 1];
    owner->type->update(owner, scene);
    matrix placed = object_step_transform(owner);
    return transform_point(&placed, object_pose(owner)->cameras.items[chosen->model_camera].pose.column[3].xyz);
}

static bool take_over(scene *scene, report *report) {
    if (scene->simulation.rig.taken) return true;
    if (!scene_emit_objects(scene, scene->simulation.time, report)) return false;
    scene->simulation.rig = camera_rig_start(&scene->camera, scene->simulation.time);
    return true;
}

bool camera_notice_keys(scene *scene, report *report) {
    return !camera_keys_fly(scene->camera.values, &scene->simulation.keys) || take_over(scene, report);
}

static box3 bounds_of(const scene *scene, const object *subject) {
    if (!subject) return scene_framed_bounds(scene);
    box3 bounds = box_empty();
    EACH(item, scene->frame.items) {
        const object *owner = scene->objects.items[item->id - 1];
        while (owner && owner != subject) owner = owner->parent;
        if (owner) bounds = box_union(bounds, mesh_transformed_bulk(item->mesh, &item->transform));
    }
    EACH(land, scene->frame.terrains)
        if (land->id == subject->id) bounds = box_union(bounds, land->bounds);
    // Something with no shape, such as a light, is fitted with a little of what is round it.
    if (box_is_empty(bounds))
        EACH(copy, subject->instances) bounds = box_add(bounds, copy->column[3].xyz);
    return bounds;
}

bool camera_apply_move(scene *scene, camera_move move, report *report) {
    camera_rig *rig = &scene->simulation.rig;
    const float2 look = scale2(move.look, radians(1));
    if (scene->camera.followed) {
        follow_turn(&rig->follow, &scene->camera, look, move.zoom);
        if (move.fit) rig->follow.yaw = rig->follow.rise = rig->follow.closeness = 0;
        return true;
    }
    if (!take_over(scene, report)) return false;
    camera_rig_move(rig, &scene->camera, look, move.pan, move.zoom);
    if (!move.fit) return true;
    if (!scene_emit_objects(scene, scene->simulation.time, report)) return false;
    camera_rig_fit(rig, &scene->camera, bounds_of(scene, move.subject), !move.subject);
    return true;
}
