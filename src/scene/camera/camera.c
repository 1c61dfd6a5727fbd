#include "scene/camera/camera.h"

#include "base/text.h"
#include "model/pose.h"
#include "scene/objects/gameplay/mover.h"
#include "scene/objects/types.h"

#include <string.h>

static const float USUAL_FOV = 45, FRAMING_FOV = 30;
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

static bool check_camera(reader *in, const camera_values *values) {
    if (values->far > 0 && values->far <= values->near)
        return READ_FAIL(in, "`far` (%g) must be beyond `near` (%g)", values->far, values->near);
    return true;
}

/// Checks what it follows, whether or not it is the one in use.
static bool offer_camera(builder *build, const camera_values *values, json_object *definition, bool chosen) {
    scene *world = build->scene;
    const object *followed =
        values->follow ? scene_require(world, values->follow, build_report(build)) : first_mover(world);
    const bool follows =
        values->controller == CONTROLLER_FOLLOW || (values->follow && !json_member(definition, "controller"));
    if (values->follow && !followed) {
        reader_enter_key(&build->in, "follow");
        return reader_locate(&build->in);
    }
    if (follows && !followed) return READ_FAIL(&build->in, "its controller needs `follow`, the name of an object");
    if (!chosen) return true;
    world->viewpoint = (viewpoint){.values = values, .definition = definition, .followed = follows ? followed : NULL};
    if (follows)
        world->viewpoint.followed_start = followed->worlds.count ? followed->worlds.items[0] : matrix_identity();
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

static bool find_model_camera(scene *world, const char *number) {
    if (!*number || strspn(number, "0123456789") != strlen(number)) return false;
    size_t index = strtoul(number, NULL, 10);
    EACH(each, world->objects) {
        const pose *posed = model_object_pose(*each);
        if (posed && index < posed->cameras.count && (*each)->worlds.count > 0) {
            world->viewpoint.model = *each;
            world->viewpoint.model_camera = index;
            return true;
        }
        if (posed) index -= index < posed->cameras.count ? 0 : posed->cameras.count;
    }
    return false;
}

// An animated model is framed over its whole clip, so that the camera can stand still.
static bool measure_subject(scene *world, report *out) {
    enum { MOMENTS = 8 };
    box3 subject = scene_exact_bounds(world);
    for (int i = MOMENTS - 1; i >= 0 && world->longest_clip > 0; i--) {
        if (!scene_emit_objects(world, fmin(world->longest_clip, 3600) * i / MOMENTS, out)) return false;
        subject = box_union(subject, scene_exact_bounds(world));
    }
    if (box_is_empty(subject)) subject = (box3){0};
    world->viewpoint.subject = box_radius(subject) > 0 ? subject : box_grow(subject, 1);
    return true;
}

bool viewpoint_build(builder *build) {
    scene *world = build->scene;
    const camera_values *own = &world->values.camera;
    world->viewpoint.values = own;
    suggestion near = {.word = own->use};
    if (!read_named_cameras(build, &near)) return false;
    size_t mark = reader_enter_key(&build->in, "camera");
    json_object *definition = json_member(scene_document(world), "camera");
    if (!check_camera(&build->in, own) || !offer_camera(build, own, definition, !own->use)) return false;
    if (own->use && world->viewpoint.values == own && !find_model_camera(world, own->use)) {
        reader_enter_key(&build->in, "use");
        if (near.nearest)
            return READ_FAIL(&build->in, "no camera is named \"%s\"; did you mean \"%s\"?", own->use, near.nearest);
        return READ_FAIL(&build->in, "the scene has no camera \"%s\"", own->use);
    }
    reader_leave(&build->in, mark);
    const camera_values *chosen = world->viewpoint.values;
    const bool is_placed = world->viewpoint.followed ||
                           (is_set(chosen->position.x) && is_set(chosen->target.x) && !world->viewpoint.model);
    return (is_placed && world->values.environment.ground_shadow == 0) || measure_subject(world, build_report(build));
}

static bool have_same(const viewpoint *a, const viewpoint *b, const char *key) {
    return json_object_equal(json_member(a->definition, key), json_member(b->definition, key));
}

bool viewpoint_is_same(const viewpoint *a, const viewpoint *b) {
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
        float reach = maxf(fabsf(dot3(corner, axes.column[0].xyz)) / aspect, fabsf(dot3(corner, axes.column[1].xyz)));
        distance = maxf(distance, dot3(corner, back) + reach / slope);
    }
    return add_scaled3(target, back, distance);
}

static camera model_camera(const viewpoint *chosen) {
    camera result = model_object_pose(chosen->model)->cameras.items[chosen->model_camera];
    const matrix *world = chosen->model->worlds.items;
    matrix placed = matrix_multiply(world, &result.pose);
    result.pose = matrix_look_along(placed.column[3].xyz, scale3(placed.column[2].xyz, -1), placed.column[1].xyz);
    float scale = matrix_max_scale(world);
    result.near *= scale;
    result.far *= scale;
    result.orthographic *= scale;
    return result;
}

camera viewpoint_camera(const scene *world, float aspect) {
    if (world->viewpoint.model) return model_camera(&world->viewpoint);
    const camera_values *values = world->viewpoint.values;
    bool placed = is_set(values->position.x);
    float fov = radians(is_set(values->fov) ? values->fov : placed ? USUAL_FOV : FRAMING_FOV);
    float3 target = is_set(values->target.x) ? values->target : box_center(world->viewpoint.subject);
    float3 eye = placed
                     ? values->position
                     : framing_position(world->viewpoint.subject, target, THREE_QUARTER_VIEW, values->up, fov, aspect);
    return (camera){.pose = matrix_look_along(eye, sub3(target, eye), values->up),
                    .fov = fov,
                    .orthographic = values->orthographic,
                    .near = values->near,
                    .far = values->far,
                    .focus = distance3(eye, target)};
}
