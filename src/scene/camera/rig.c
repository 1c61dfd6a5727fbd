#include "scene/camera/rig.h"

#include "scene/objects/gameplay/mover.h"

static const float USUAL_ASPECT = 16.0f / 9, FLIGHT_RESPONSE = 10, SHIFT_FACTOR = 3;

static float3 up_of(const camera_values *values) {
    return length3(values->up) > 0 ? normalize3(values->up) : f3(0, 1, 0);
}

static float3 within_bounds(const camera_values *values, float3 point) {
    const float3 *corners = values->bounds.items;
    return corners ? min3(max3(point, min3(corners[0], corners[1])), max3(corners[0], corners[1])) : point;
}

static float3 wished_velocity(const scene *world, float3 forward) {
    const camera_values *values = world->viewpoint.values;
    const keyboard *keys = &world->simulation.keys;
    if (values->controller != CONTROLLER_FLY) return splat3(0);
    const float3 right = matrix_look_along(splat3(0), forward, up_of(values)).column[0].xyz;
    float3 way = scale3(forward, (float)(keys->down[KEY_LETTER('w')] - keys->down[KEY_LETTER('s')]));
    way = add_scaled3(way, right, (float)(keys->down[KEY_LETTER('d')] - keys->down[KEY_LETTER('a')]));
    return scale3(normalize3(way), values->speed * (keys->down[KEY_SHIFT] ? SHIFT_FACTOR : 1));
}

/// The velocity closes in on the wished one exponentially, and the eye moves by its integral.
static camera_rig flown_until(const scene *world, double time) {
    camera_rig rig = world->simulation.rig;
    const float seconds = (float)fmax(time - rig.time, 0), closed = easing(FLIGHT_RESPONSE, seconds);
    const float3 wish = wished_velocity(world, rig.forward), surplus = sub3(rig.velocity, wish);
    rig.eye = add_scaled3(add_scaled3(rig.eye, wish, seconds), surplus, closed / FLIGHT_RESPONSE);
    rig.velocity = add_scaled3(wish, surplus, 1 - closed);
    rig.time = time;
    return rig;
}

static float framing_distance(const camera_rig *rig, float3 up, float fov, float aspect) {
    const float3 center = box_center(rig->framed);
    return distance3(center, framing_position(rig->framed, center, rig->framed_from, up, fov, aspect));
}

static camera taken_camera(const scene *world, float aspect) {
    const camera_values *values = world->viewpoint.values;
    const camera_rig rig = flown_until(world, world->frame.time);
    camera view = viewpoint_camera(world, aspect);
    view.focus = rig.distance;
    if (rig.frames)
        view.focus *= framing_distance(&rig, up_of(values), view.fov, aspect) /
                      framing_distance(&rig, up_of(values), view.fov, USUAL_ASPECT);
    const float3 eye = add_scaled3(rig.eye, rig.forward, rig.distance - view.focus);
    view.pose = matrix_look_along(within_bounds(values, eye), rig.forward, up_of(values));
    view.orthographic /= rig.magnification;
    return view;
}

camera scene_camera(const scene *world, float aspect) {
    const camera_values *values = world->viewpoint.values;
    if (!world->viewpoint.followed)
        return world->simulation.rig.taken ? taken_camera(world, aspect) : viewpoint_camera(world, aspect);
    camera view = follow_camera(world);
    view.pose.column[3].xyz = within_bounds(values, view.pose.column[3].xyz);
    view.orthographic = values->orthographic;
    view.far = values->far;
    if (values->near > 0 || (view.far > 0 && view.near >= view.far)) view.near = values->near;
    return view;
}

void camera_heading(const scene *world, float *heading) {
    const viewpoint *chosen = &world->viewpoint;
    // A model's own camera is posed only for frames, so steps cannot rely on it.
    bool is_given = chosen->followed || (is_set(chosen->values->position.x) && !chosen->model);
    if (!is_given && !world->simulation.rig.taken) return;
    // By its right hand, which stays level even when it looks straight down.
    const float3 right = scene_camera(world, USUAL_ASPECT).pose.column[0].xyz;
    *heading = atan2f(right.z, -right.x);
}

void camera_rig_emit(scene *world) {
    const object *followed = world->viewpoint.followed;
    if (followed && is_mover(followed))
        world->frame.motion = (frame_motion){mover_at(followed, step_share(world)).velocity, mover_bounds(followed)};
}

void camera_rig_catch_up(scene *world) {
    camera_rig *rig = &world->simulation.rig;
    if (!rig->taken) return;
    *rig = flown_until(world, world->simulation.time);
    // An orbit keeps its centre, and is held inside the bounds only for drawing.
    if (world->viewpoint.values->controller == CONTROLLER_FLY)
        rig->eye = within_bounds(world->viewpoint.values, rig->eye);
}

/// It starts from wherever the scene's own camera has got to.
static bool take_over(scene *world, report *out) {
    camera_rig *rig = &world->simulation.rig;
    const viewpoint *chosen = &world->viewpoint;
    if (rig->taken) return true;
    if (!scene_emit_objects(world, world->simulation.time, out)) return false;
    const camera view = viewpoint_camera(world, USUAL_ASPECT);
    const float3 eye = view.pose.column[3].xyz;
    const float distance = view.focus > 0 ? view.focus : distance3(eye, box_center(chosen->subject));
    *rig = (camera_rig){.taken = true,
                        .time = world->simulation.time,
                        .eye = eye,
                        .forward = scale3(view.pose.column[2].xyz, -1),
                        .distance = distance > 0 ? distance : 1,
                        .magnification = 1,
                        .frames = !chosen->model && !is_set(chosen->values->position.x),
                        .framed = chosen->subject,
                        .framed_from = THREE_QUARTER_VIEW};
    return true;
}

bool camera_rig_notice_keys(scene *world, report *out) {
    return length3(wished_velocity(world, f3(0, 0, 1))) == 0 || take_over(world, out);
}

static float3 turned(float3 forward, float3 up, float2 look) {
    const float3 right = matrix_look_along(splat3(0), forward, up).column[0].xyz;
    const float pitch = asinf(clampf(dot3(forward, up), -1, 1)), steepest = maxf(radians(89), fabsf(pitch));
    const float4 tilt = quaternion_from_axis_angle(right, clampf(pitch + look.y, -steepest, steepest) - pitch);
    return normalize3(quaternion_rotate(quaternion_multiply(quaternion_from_axis_angle(up, -look.x), tilt), forward));
}

static box3 bounds_of(const scene *world, const object *subject) {
    if (!subject) return scene_exact_bounds(world);
    box3 bounds = box_empty();
    EACH(item, world->frame.items) {
        const object *owner = world->objects.items[item->id - 1];
        while (owner && owner != subject) owner = owner->parent;
        if (owner) bounds = box_union(bounds, mesh_transformed_bounds(item->mesh, &item->transform));
    }
    EACH(land, world->frame.terrains)
        if (land->id == subject->id) bounds = box_union(bounds, land->bounds);
    // Something with no shape, such as a light, is fitted with a little of what is round it.
    if (box_is_empty(bounds))
        EACH(copy, subject->worlds) bounds = box_add(bounds, copy->column[3].xyz);
    return bounds;
}

static bool fit(scene *world, const object *subject, report *out) {
    camera_rig *rig = &world->simulation.rig;
    if (!scene_emit_objects(world, world->simulation.time, out)) return false;
    box3 bounds = bounds_of(world, subject);
    if (box_is_empty(bounds)) return true;
    const camera_values *values = world->viewpoint.values;
    // A camera with bounds cannot stand back from all that lies beyond them, such as a horizon.
    const box3 reachable = {within_bounds(values, bounds.min), within_bounds(values, bounds.max)};
    if (!subject && max_component3(sub3(reachable.min, reachable.max)) < 0) bounds = reachable;
    if (box_radius(bounds) == 0) bounds = box_grow(bounds, 1);
    const camera view = viewpoint_camera(world, USUAL_ASPECT);
    const float3 center = box_center(bounds);
    rig->framed_from = scale3(rig->forward, -1);
    const float3 wanted = framing_position(bounds, center, rig->framed_from, up_of(values), view.fov, USUAL_ASPECT);
    rig->eye = within_bounds(values, wanted);
    rig->distance = distance3(rig->eye, center);
    rig->velocity = splat3(0);
    rig->frames = distance3(rig->eye, wanted) == 0;
    if (!rig->frames && rig->distance > 0) rig->forward = normalize3(sub3(center, rig->eye));
    if (rig->distance == 0) rig->distance = 1;
    rig->framed = bounds;
    if (view.orthographic > 0) rig->magnification = view.orthographic / (2 * box_radius(bounds));
    return true;
}

bool camera_rig_move(scene *world, camera_move move, report *out) {
    camera_rig *rig = &world->simulation.rig;
    const float2 look = scale2(move.look, radians(1));
    if (world->viewpoint.followed) {
        follow_turn(world, look, move.zoom);
        if (move.fit) rig->follow.yaw = rig->follow.rise = rig->follow.closeness = 0;
        return true;
    }
    if (!take_over(world, out)) return false;
    const camera_values *values = world->viewpoint.values;
    const bool flies = values->controller == CONTROLLER_FLY;
    const camera view = viewpoint_camera(world, USUAL_ASPECT);
    const matrix axes = matrix_look_along(rig->eye, rig->forward, up_of(values));
    const float height =
        view.orthographic > 0 ? view.orthographic / rig->magnification : 2 * rig->distance * tanf(view.fov / 2);
    rig->eye = add3(rig->eye, transform_direction(&axes, f3(move.pan.x * height, move.pan.y * height, 0)));

    const float3 pivot = add_scaled3(rig->eye, rig->forward, rig->distance);
    rig->forward = turned(rig->forward, up_of(values), look);
    if (view.orthographic > 0)
        rig->magnification = clampf(rig->magnification * move.zoom, 1e-6f, 1e6f);
    else if (flies)
        rig->eye = add_scaled3(rig->eye, rig->forward, values->speed * logf(move.zoom));
    else
        rig->distance = clampf(rig->distance / move.zoom, maxf(1e-4f * length3(pivot), 1e-9f), 1e12f);
    if (!flies) rig->eye = add_scaled3(pivot, rig->forward, -rig->distance);
    return !move.fit || fit(world, move.subject, out);
}
