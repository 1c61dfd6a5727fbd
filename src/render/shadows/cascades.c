#include "render/shadows/cascades.h"

enum { NEAR_CASCADES = MAX_CASCADES - 2 };

static const float STEP = 3.2f;

static float round_up(float value, float steps_per_doubling) {
    return exp2f(ceilf(log2f(maxf(value, 1e-12f)) * steps_per_doubling) / steps_per_doubling);
}

static cascade cascade_at(float2 center, float size) {
    cascade made = {.size = size, .center = center};
    for (int axis = 0; axis < 2; axis++)
        made.first_tile[axis] =
            (int)clampf(floorf((center.at[axis] - cascade_half_size(&made)) * CASCADE_TILES / size), -1e9f, 1e9f);
    return made;
}

// A small cascade sits just ahead of a wide camera, and on the subject of a long one. A far one lies ahead wherever the
// subject is, since finer ones cover what is near.
static float2 center_for(const view *view, const matrix *to_light, float size, float focus, bool is_far) {
    const float lead = 0.24f, min_far_spread = 0.7f; // With more, the eye would leave the cascade.
    float spread = view->orthographic ? 0 : length2(view->high);
    float ahead = minf(focus, lead * size / maxf(spread, 1e-6f));
    if (is_far && view->is_main && !view->orthographic) ahead = maxf(ahead, lead * size / maxf(spread, min_far_spread));
    float3 center = transform_point(to_light, add_scaled3(view->eye, view->forward, ahead));
    return f2(center.x, center.y);
}

cascade_plan cascades_plan(float3 sun_direction, box3 casters, box3 everything, const view *camera_view, float focus,
                           int map_size) {
    cascade_plan plan = {.axes = matrix_look_along(splat3(0), sun_direction, f3(0, 1, 0))};
    matrix to_light = matrix_transpose(&plan.axes);
    // Everything is rounded, so that a caster that moves a little does not move the maps.
    box3 all = box_transform(everything, &to_light), cast = box_transform(casters, &to_light);
    float depth_step = round_up(box_radius(all), 1) / 2;
    plan.bottom = (floorf(all.min.z / depth_step) - 1) * depth_step;
    plan.top = (ceilf(all.max.z / depth_step) + 1) * depth_step;
    float widest = round_up(1.5f * maxf(box_size(cast).x, box_size(cast).y), 3);

    if (focus == 0) focus = distance3(camera_view->eye, box_center(everything));
    float nearest = maxf(box_distance(everything, camera_view->eye), minf(0.25f * focus, 0.02f * widest));
    if (length2(camera_view->high) < 0.3f)
        nearest = maxf(nearest, 0.7f * focus); // A long lens sees little that is near.
    float fine_enough = 2.2f * view_pixel_size(camera_view, nearest) * (float)map_size;
    int steps = (int)clampf(ceilf(logf(widest / fine_enough) / logf(STEP)), 0, 12);
    for (; plan.count < mini(steps, MAX_CASCADES - 1); plan.count++) {
        // In a very wide scene the last of these halves the jump to the widest, or shadows would end where it begins.
        float steps_down =
            plan.count < NEAR_CASCADES ? (float)(steps - plan.count) : (float)(steps - plan.count + 1) / 2;
        float size = widest / powf(STEP, steps_down);
        plan.cascades[plan.count] =
            cascade_at(center_for(camera_view, &to_light, size, focus, plan.count >= NEAR_CASCADES - 1), size);
    }
    plan.cascades[plan.count++] = cascade_at(f2(box_center(cast).x, box_center(cast).y), widest);
    return plan;
}
