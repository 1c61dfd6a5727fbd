#include "scene/camera/camera.h"

#include "model/pose.h"

static const float DEFAULT_FOV = 45, FRAMING_FOV = 30;
const char *const controller_names[] = {"orbit", "fly", "follow", NULL};

static const property camera_rows[] = {
    VEC3(camera_values, position, .initial = {UNSET}, SIGNED, .unit = "m",
         .help = "If absent, a three-quarter view frames the scene"),
    VEC3(camera_values, target, .initial = {UNSET}, SIGNED, .unit = "m",
         .help = "What it looks at; the scene's centre if absent"),
    VEC3(camera_values, up, .initial = {0, 1, 0}, SIGNED, .help = "The picture's up"),
    FLOAT(camera_values, fov, .initial = {UNSET}, .min = 0.001f, .max = 179, .unit = "degrees",
          .help = "Vertical field of view: 45, or 30 when it frames"),
    FLOAT(camera_values, orthographic, .unit = "m", .help = "Above 0: no perspective, and a view of this height"),
    FLOAT(camera_values, near, .unit = "m", .help = "Nothing nearer is drawn; 0 suits it to the scene"),
    FLOAT(camera_values, far, .unit = "m", .help = "Nothing farther is drawn; 0 is no limit"),
    TEXT(camera_values, use,
         .help = "In place of this camera: a name from `cameras`, or the number of a model's own camera, from 0"),
    CHOICE(camera_values, controller, .choices = controller_names,
           .help = "How input moves it. `follow` if that key is given"),
    FLOAT(camera_values, speed, .initial = {4}, .max = 1e9f, .unit = "m/s", .help = "At which `fly` moves it"),
    TEXT(camera_values, follow,
         .help = "The object that a `follow` controller keeps in view; if absent, the first character or vehicle"),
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
           have_same(a, b, "follow");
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

camera active_camera_view(const active_camera *chosen, float aspect) {
    if (chosen->model) return model_camera(chosen, aspect);
    const camera_values *values = chosen->values;
    bool placed = is_set(values->position.x);
    float fov = radians(is_set(values->fov) ? values->fov : placed ? DEFAULT_FOV : FRAMING_FOV);
    float3 target = is_set(values->target.x) ? values->target : box_center(chosen->subject);
    float3 eye = placed ? values->position
                        : framing_position(chosen->subject, target, THREE_QUARTER_VIEW, values->up, fov, aspect);
    return (camera){.pose = matrix_look_along(eye, sub3(target, eye), values->up),
                    .fov = fov,
                    .orthographic = values->orthographic,
                    .near = values->near,
                    .far = values->far,
                    .focus = distance3(eye, target)};
}
