#include "scene/camera/control.h"

#include "model/pose.h"
#include "scene/emit.h"
#include "scene/objects/nature/terrain.h"
#include "scene/objects/transform.h"

/// A `fly` camera keeps as far from terrain as it flies in this many seconds, which suits a scene of any scale.
static const float CLEARANCE_SECONDS = 0.15f;

/// How far a point is from the highest solid terrain under it, along that one's normal. `rise` is the normal's Y.
static float distance_over_terrain(const scene *scene, float3 point, float *rise) {
    float least = INFINITY;
    EACH(each, scene->objects) {
        const object *land = *each;
        ground_point under;
        if (land->type != &terrain_type || !land->values.collide || land->moves || !land->ground.sample ||
            !land->ground.sample(land->ground.context, f2(point.x, point.z), &under))
            continue;
        const float distance = (point.y - under.position.y) * under.normal.y;
        if (distance >= least) continue;
        least = distance;
        *rise = under.normal.y;
    }
    return least;
}

static float3 kept_over_terrain(const scene *scene, float3 eye) {
    const float clearance = scene->simulation.rig.clearance;
    if (scene->camera.values->controller != CONTROLLER_FLY || clearance == 0) return eye;
    float rise = 1;
    const float distance = distance_over_terrain(scene, eye, &rise);
    if (distance < clearance) eye.y += (clearance - distance) / rise;
    return eye;
}

static camera rig_camera(const scene *scene, float aspect) {
    const simulation *run = &scene->simulation;
    camera view = camera_rig_view(&run->rig, &scene->camera, &run->keys, scene->frame.time, aspect);
    view.pose.column[3].xyz = kept_over_terrain(scene, view.pose.column[3].xyz);
    return view;
}

camera scene_camera(const scene *scene, float aspect) {
    const camera_values *values = scene->camera.values;
    const simulation *run = &scene->simulation;
    if (!scene->camera.followed)
        return run->rig.taken ? rig_camera(scene, aspect) : active_camera_view(&scene->camera, aspect);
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
    camera_rig *rig = &scene->simulation.rig;
    *rig = camera_rig_start(&scene->camera, scene->simulation.time);
    // A camera that the scene put lower does not jump, and one in a cave under the terrain is free.
    rig->clearance =
        clampf(distance_over_terrain(scene, rig->eye, &(float){0}), 0, CLEARANCE_SECONDS * scene->camera.values->speed);
    return true;
}

void camera_catch_up(scene *scene) {
    simulation *run = &scene->simulation;
    camera_rig_catch_up(&run->rig, scene->camera.values, &run->keys, run->time);
    run->rig.eye = kept_over_terrain(scene, run->rig.eye);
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
