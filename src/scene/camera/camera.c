#include "scene/camera/camera.h"

#include "model/pose.h"

static const float DEFAULT_FOV = 45, FRAMING_FOV = 30;
const char *const controller_names[] = {"orbit", "fly", "follow", NULL};

#define PIXELS(field, ...) \
    FLOAT(intrinsics_values, field, .initial = {UNSET}, .max = 1e9f, .unit = "pixels", __VA_ARGS__)

static const property intrinsics_rows[] = {
    PIXELS(fx, .min = 1e-3f, .absent = "required",
           .help = "The horizontal focal length. For an orthographic camera, pixels a metre"),
    PIXELS(fy, .min = 1e-3f, .absent = "`fx`", .help = "The vertical focal length"),
    PIXELS(cx, .min = -1e9f, .absent = "the middle",
           .help = "The principal point's column, with the first pixel's centre at 0"),
    PIXELS(cy, .min = -1e9f, .absent = "the middle", .help = "The principal point's row, from the top"),
    INT(intrinsics_values, width, .max = 1 << 20, .unit = "pixels",
        .help = "The width of the picture that they describe"),
    INT(intrinsics_values, height, .max = 1 << 20, .unit = "pixels", .help = "The height of that picture"),
};
static const property_table intrinsics_table = {ROWS(intrinsics_values, intrinsics_rows)};

static const property camera_rows[] = {
    VEC3(camera_values, position, .initial = {UNSET}, SIGNED, .unit = "m", .absent = "frames the scene",
         .help = "Where the camera is"),
    VEC3(camera_values, target, .initial = {UNSET}, SIGNED, .unit = "m", .absent = "the scene's centre",
         .help = "The point that it looks at"),
    VEC3(camera_values, up, .initial = {0, 1, 0}, SIGNED, .help = "The direction that is up in the picture"),
    FLOAT(camera_values, azimuth, .initial = {UNSET}, SIGNED, .unit = "degrees", .absent = "33",
          .help = "Without `position`, the side that it frames the scene from: 0 is +Z and 90 is +X"),
    FLOAT(camera_values, elevation, .initial = {UNSET}, .min = -90, .max = 90, .unit = "degrees", .absent = "20",
          .help = "Without `position`, how far above the horizon it is: 90 looks straight down"),
    POINTS(camera_values, pose, .width = 4, .min = 4, .max = 4,
           .help = "In place of `position`, `target` and `up`: `camera_to_world` by rows, in OpenCV's axes, as labels "
                   "have it"),
    SECTION(camera_values, intrinsics, .table = &intrinsics_table,
            .help = "In place of `fov`: a calibrated camera. It gives the picture's size, or is scaled to another"),
    FLOAT(camera_values, fov, .initial = {UNSET}, .min = 0.001f, .max = 179, .unit = "degrees",
          .absent = "45, or 30 when it frames", .help = "The vertical field of view"),
    FLOAT(camera_values, orthographic, .unit = "m", .help = "Above 0: no perspective, and a view of this height"),
    FLOAT(camera_values, near, .unit = "m", .help = "Nothing nearer is drawn; 0 suits it to the scene"),
    FLOAT(camera_values, far, .unit = "m", .help = "Nothing farther is drawn; 0 is no limit"),
    TEXT(camera_values, use,
         .help = "In place of this camera: a name from `cameras`, or the number of a model's own camera, from 0"),
    CHOICE(camera_values, controller, .choices = controller_names,
           .help = "How input moves it. `follow` if that key is given"),
    FLOAT(camera_values, speed, .initial = {4}, .max = 1e9f, .unit = "m/s", .help = "The speed of a `fly` camera"),
    TEXT(camera_values, follow, .absent = "the first character or vehicle",
         .help = "The object that a `follow` controller keeps in view"),
    POINTS(camera_values, bounds, .width = 3, .min = 2, .max = 2, .unit = "m",
           .help = "Two corners of the box that a controller keeps it in"),
};
const property_table camera_table = {ROWS(camera_values, camera_rows)};

static bool have_same(const active_camera *a, const active_camera *b, const char *key) {
    return json_object_equal(json_member(a->definition, key), json_member(b->definition, key));
}

bool active_camera_is_same(const active_camera *a, const active_camera *b) {
    return !a->followed == !b->followed && !a->model == !b->model && a->model_camera == b->model_camera &&
           have_same(a, b, "position") && have_same(a, b, "target") && have_same(a, b, "up") &&
           have_same(a, b, "follow") && have_same(a, b, "pose") && have_same(a, b, "azimuth") &&
           have_same(a, b, "elevation");
}

bool camera_is_placed(const camera_values *values) { return is_set(values->position.x) || values->pose.items; }

matrix camera_given_pose(const camera_values *values) { return matrix_transpose(values->pose.items); }

camera_intrinsics camera_given_intrinsics(const camera_values *values) {
    const intrinsics_values *k = &values->intrinsics;
    if (!k->given) return (camera_intrinsics){0};
    return (camera_intrinsics){k->fx,
                               is_set(k->fy) ? k->fy : k->fx,
                               is_set(k->cx) ? k->cx : (float)(k->width - 1) / 2,
                               is_set(k->cy) ? k->cy : (float)(k->height - 1) / 2,
                               k->width,
                               k->height};
}

#define THREE_QUARTER_VIEW normalize3(f3(0.55f, 0.36f, 0.85f))

static float3 level_direction(const camera_values *values) {
    const float3 usual = THREE_QUARTER_VIEW;
    const float azimuth = is_set(values->azimuth) ? radians(fmodf(values->azimuth, 360)) : atan2f(usual.x, usual.z);
    return f3(sinf(azimuth), 0, cosf(azimuth));
}

float3 framing_direction(const camera_values *values) {
    if (!is_set(values->azimuth) && !is_set(values->elevation)) return THREE_QUARTER_VIEW;
    const float elevation = is_set(values->elevation) ? radians(values->elevation) : asinf(THREE_QUARTER_VIEW.y);
    return add_scaled3(f3(0, sinf(elevation), 0), level_direction(values), maxf(cosf(elevation), 0));
}

// Straight above or below the subject, the picture's up is what it was on the way there.
static float3 framing_up(const camera_values *values) {
    const float3 back = framing_direction(values);
    const bool is_along_up = length3(cross3(back, normalize3(values->up))) < 0.01f && fabsf(back.y) > 0.99f;
    return is_along_up ? scale3(level_direction(values), -back.y) : values->up;
}

float3 framing_position(box3 subject, float3 target, float3 back, float3 up, float fov, float aspect) {
    const float margin = 1.06f;
    matrix axes = matrix_look_along(target, scale3(back, -1), up);
    float slope = tanf(fov / 2) / margin, distance = 0;
    for (int i = 0; i < 8; i++) {
        float3 corner = sub3(box_corner(subject, i), target);
        float radius = maxf(fabsf(dot3(corner, axes.column[0].xyz)) / aspect, fabsf(dot3(corner, axes.column[1].xyz)));
        distance = maxf(distance, dot3(corner, back) + radius / slope);
    }
    return add_scaled3(target, back, distance);
}

// A picture that is narrower than the camera's own frame shows more above and below, so that none of the frame is lost.
static camera fitted_to(camera view, float aspect) {
    if (view.orthographic > 0) view.orthographic = maxf(view.orthographic, view.orthographic_width / aspect);
    if (view.aspect > aspect) view.fov = minf(2 * atanf(tanf(view.fov / 2) * view.aspect / aspect), CAMERA_MAX_FOV);
    view.aspect = view.orthographic_width = 0;
    return view;
}

static camera model_camera(const active_camera *chosen, float aspect) {
    camera result = fitted_to(object_pose(chosen->model)->cameras.items[chosen->model_camera], aspect);
    const matrix *transform = chosen->model->instances.items;
    matrix placed = matrix_multiply(transform, &result.pose);
    result.pose = matrix_look_along(placed.column[3].xyz, scale3(placed.column[2].xyz, -1), placed.column[1].xyz);
    float scale = matrix_max_scale(transform);
    result.near *= scale;
    result.far *= scale;
    result.orthographic *= scale;
    return result;
}

// With a principal point off the middle, the subject must fit on the narrower side of it.
static float3 framing_eye(const active_camera *chosen, const camera *view, float3 target, float3 up, float aspect) {
    float fov = view->fov;
    const camera_window window = camera_window_of(view, aspect);
    const float2 half = f2(minf(-window.low.x, window.high.x), minf(-window.low.y, window.high.y));
    if (view->intrinsics.width > 0 && view->orthographic == 0 && half.x > 0 && half.y > 0) {
        fov = 2 * atanf(half.y);
        aspect = half.x / half.y;
    }
    return framing_position(chosen->subject, target, framing_direction(chosen->values), up, fov, aspect);
}

camera active_camera_view(const active_camera *chosen, float aspect) {
    const camera_values *values = chosen->values;
    const bool placed = camera_is_placed(values);
    camera view = {.fov = radians(is_set(values->fov) ? values->fov
                                  : placed            ? DEFAULT_FOV
                                                      : FRAMING_FOV),
                   .orthographic = values->orthographic,
                   .near = values->near,
                   .far = values->far};
    if (chosen->model) view = model_camera(chosen, aspect);
    camera_set_intrinsics(&view, camera_given_intrinsics(values));
    if (chosen->model) return view;
    if (values->pose.items) {
        view.pose = flip_camera_axes(camera_given_pose(values));
        return view;
    }
    const float3 target = is_set(values->target.x) ? values->target : box_center(chosen->subject);
    const float3 up = placed ? values->up : framing_up(values);
    const float3 eye = placed ? values->position : framing_eye(chosen, &view, target, up, aspect);
    view.pose = matrix_look_along(eye, sub3(target, eye), up);
    view.focus = distance3(eye, target);
    return view;
}
