#include "scene/camera/rig.h"

#include "motion/body.h"
#include "motion/step.h"
#include <assert.h>

static const float FLIGHT_RESPONSE = 10, SHIFT_FACTOR = 3;
/// In degrees. Looking straight up or down would leave the view with no heading.
static const float MAX_PITCH = 89;
/// An orbit stays this fraction of its pivot's distance from the origin away, or floats lose its direction.
static const float MIN_ORBIT_FRACTION = 1e-4f;

static float3 up_of(const camera_values *values) {
    return length3(values->up) > 0 ? normalize3(values->up) : f3(0, 1, 0);
}

float3 camera_clamp(const camera_values *values, float3 point) {
    const float3 *corners = values->bounds.items;
    return corners ? min3(max3(point, min3(corners[0], corners[1])), max3(corners[0], corners[1])) : point;
}

static float3 wished_velocity(const camera_values *values, const keyboard *keys, float3 forward) {
    if (values->controller != CONTROLLER_FLY) return splat3(0);
    const float3 right = matrix_look_along(splat3(0), forward, up_of(values)).column[0].xyz;
    float3 way = scale3(forward, (float)(keys->down[KEY_LETTER('w')] - keys->down[KEY_LETTER('s')]));
    way = add_scaled3(way, right, (float)(keys->down[KEY_LETTER('d')] - keys->down[KEY_LETTER('a')]));
    return scale3(normalize3(way), values->speed * (keys->down[KEY_SHIFT] ? SHIFT_FACTOR : 1));
}

bool camera_keys_fly(const camera_values *values, const keyboard *keys) {
    return length3(wished_velocity(values, keys, f3(0, 0, 1))) != 0;
}

/// The velocity closes in on the wished one exponentially, and the eye moves by its integral.
static camera_rig flown_until(camera_rig rig, const camera_values *values, const keyboard *keys, double time) {
    const float seconds = (float)fmax(time - rig.time, 0), closed = easing(FLIGHT_RESPONSE, seconds);
    const float3 wish = wished_velocity(values, keys, rig.forward), surplus = sub3(rig.velocity, wish);
    rig.eye = add_scaled3(add_scaled3(rig.eye, wish, seconds), surplus, closed / FLIGHT_RESPONSE);
    rig.velocity = add_scaled3(wish, surplus, 1 - closed);
    rig.time = time;
    return rig;
}

static float framing_distance(const camera_rig *rig, float3 up, float fov, float aspect) {
    const float3 center = box_center(rig->framed);
    return distance3(center, framing_position(rig->framed, center, rig->framed_from, up, fov, aspect));
}

camera camera_rig_view(const camera_rig *last, const active_camera *chosen, const keyboard *keys, double time,
                       float aspect) {
    assert(last->taken);
    const camera_values *values = chosen->values;
    const camera_rig rig = flown_until(*last, values, keys, time);
    camera view = active_camera_view(chosen, aspect);
    view.focus = rig.distance;
    if (rig.frames)
        view.focus *= framing_distance(&rig, up_of(values), view.fov, aspect) /
                      framing_distance(&rig, up_of(values), view.fov, DEFAULT_ASPECT);
    const float3 eye = add_scaled3(rig.eye, rig.forward, rig.distance - view.focus);
    view.pose = matrix_look_along(camera_clamp(values, eye), rig.forward, up_of(values));
    view.orthographic /= rig.magnification;
    view.intrinsics.fx *= rig.magnification;
    view.intrinsics.fy *= rig.magnification;
    return view;
}

void camera_rig_catch_up(camera_rig *rig, const camera_values *values, const keyboard *keys, double time) {
    if (!rig->taken) return;
    *rig = flown_until(*rig, values, keys, time);
    // An orbit keeps its centre, and is held inside the bounds only for drawing.
    if (values->controller == CONTROLLER_FLY) rig->eye = camera_clamp(values, rig->eye);
}

camera_rig camera_rig_start(const active_camera *chosen, double time) {
    const camera view = active_camera_view(chosen, DEFAULT_ASPECT);
    const float3 eye = view.pose.column[3].xyz;
    const float distance = view.focus > 0 ? view.focus : distance3(eye, box_center(chosen->subject));
    return (camera_rig){.taken = true,
                        .time = time,
                        .eye = eye,
                        .forward = scale3(view.pose.column[2].xyz, -1),
                        .distance = distance > 0 ? distance : 1,
                        .magnification = 1,
                        .frames = !chosen->model && !camera_is_placed(chosen->values),
                        .framed = chosen->subject,
                        .framed_from = framing_direction(chosen->values)};
}

static float3 turned(float3 forward, float3 up, float2 look) {
    const float3 right = matrix_look_along(splat3(0), forward, up).column[0].xyz;
    const float pitch = asinf(clampf(dot3(forward, up), -1, 1)), steepest = maxf(radians(MAX_PITCH), fabsf(pitch));
    const float4 tilt = quaternion_from_axis_angle(right, clampf(pitch + look.y, -steepest, steepest) - pitch);
    return normalize3(quaternion_rotate(quaternion_multiply(quaternion_from_axis_angle(up, -look.x), tilt), forward));
}

void camera_rig_fit(camera_rig *rig, const active_camera *chosen, box3 bounds, bool is_whole_scene) {
    assert(rig->taken);
    if (box_is_empty(bounds)) return;
    const camera_values *values = chosen->values;
    // A camera with bounds cannot stand back from all that lies beyond them, such as a horizon.
    const box3 reachable = {camera_clamp(values, bounds.min), camera_clamp(values, bounds.max)};
    if (is_whole_scene && max_component3(sub3(reachable.min, reachable.max)) < 0) bounds = reachable;
    if (box_radius(bounds) == 0) bounds = box_grow(bounds, 1);
    const camera view = active_camera_view(chosen, DEFAULT_ASPECT);
    const float3 center = box_center(bounds);
    rig->framed_from = scale3(rig->forward, -1);
    const float3 wanted = framing_position(bounds, center, rig->framed_from, up_of(values), view.fov, DEFAULT_ASPECT);
    rig->eye = camera_clamp(values, wanted);
    rig->distance = distance3(rig->eye, center);
    rig->velocity = splat3(0);
    rig->frames = distance3(rig->eye, wanted) == 0;
    if (!rig->frames && rig->distance > 0) rig->forward = normalize3(sub3(center, rig->eye));
    if (rig->distance == 0) rig->distance = 1;
    rig->framed = bounds;
    if (view.orthographic > 0) rig->magnification = view.orthographic / (2 * box_radius(bounds));
}

void camera_rig_move(camera_rig *rig, const active_camera *chosen, float2 look, float2 pan, float zoom) {
    assert(rig->taken && zoom > 0);
    const camera_values *values = chosen->values;
    const bool flies = values->controller == CONTROLLER_FLY;
    const camera view = active_camera_view(chosen, DEFAULT_ASPECT);
    const matrix axes = matrix_look_along(rig->eye, rig->forward, up_of(values));
    const float height =
        view.orthographic > 0 ? view.orthographic / rig->magnification : 2 * rig->distance * tanf(view.fov / 2);
    rig->eye = add3(rig->eye, transform_direction(&axes, f3(pan.x * height, pan.y * height, 0)));

    const float3 pivot = add_scaled3(rig->eye, rig->forward, rig->distance);
    rig->forward = turned(rig->forward, up_of(values), look);
    if (view.orthographic > 0)
        rig->magnification = clampf(rig->magnification * zoom, 1e-6f, 1e6f);
    else if (flies)
        rig->eye = add_scaled3(rig->eye, rig->forward, values->speed * logf(zoom));
    else
        rig->distance = clampf(rig->distance / zoom, maxf(MIN_ORBIT_FRACTION * length3(pivot), 1e-9f), 1e12f);
    if (!flies) rig->eye = add_scaled3(pivot, rig->forward, -rig->distance);
}
