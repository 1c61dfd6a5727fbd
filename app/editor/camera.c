#include "editor/camera.h"

#include "editor/changes.h"

/// In metres: how far ahead the pivot is when there is nothing to look at, and the room shown round a lone point.
static const float DEFAULT_DISTANCE = 10, POINT_RADIUS = 1.5f;
/// The fraction of the picture that what is framed may fill.
static const float FILL = 0.85f;
/// The eye stays this fraction of the pivot's distance from the origin away, or floats lose its direction.
static const float MIN_DISTANCE_FRACTION = 1e-4f;

static vec3s right_of(const editor_camera *camera) { return (vec3s){{cosf(camera->yaw), 0, -sinf(camera->yaw)}}; }

static vec3s forward_of(const editor_camera *camera) {
    const float level = cosf(camera->pitch);
    return (vec3s){{-sinf(camera->yaw) * level, sinf(camera->pitch), -cosf(camera->yaw) * level}};
}

static vec3s up_of(const editor_camera *camera) { return glms_vec3_cross(right_of(camera), forward_of(camera)); }
vec3s camera_eye(const editor_camera *camera) { return along(camera->pivot, forward_of(camera), -camera->distance); }
static float slope_of(const editor_camera *camera) { return tanf(glm_rad(camera->fov) / 2); }

editor_camera camera_like_scenes(const dio_scene *scene, float aspect) {
    const dio_camera given = dio_scene_camera(scene, aspect);
    const vec3s eye = column_of(given.pose, 3), forward = glms_vec3_negate(column_of(given.pose, 2));
    const vec3s right = column_of(given.pose, 0);
    const float level = hypotf(forward.x, forward.z);
    dio_hit hit;
    editor_camera camera = {.yaw = level > 1e-3f ? atan2f(-forward.x, -forward.z) : atan2f(-right.z, right.x),
                            .pitch = atan2f(forward.y, level),
                            .distance = given.focus > 0 ? given.focus : DEFAULT_DISTANCE,
                            .fov = given.fov > 0 ? given.fov : 45,
                            .orthographic = given.orthographic > 0};
    // A surface far beyond the camera's subject, such as the sea near the horizon, would make every move a leap.
    if (dio_scene_raycast(scene, eye.raw, forward.raw, &hit) && hit.distance > 0)
        camera.distance = fminf(hit.distance, 2 * camera.distance);
    camera.pivot = along(eye, forward, camera.distance);
    if (camera.orthographic) camera.distance = given.orthographic / (2 * slope_of(&camera));
    return camera;
}

dio_camera camera_for_drawing(const editor_camera *camera) {
    const mat4s pose = {.col = {glms_vec4(right_of(camera), 0), glms_vec4(up_of(camera), 0),
                                glms_vec4(glms_vec3_negate(forward_of(camera)), 0), glms_vec4(camera_eye(camera), 1)}};
    dio_camera drawn = {.fov = camera->fov, .focus = camera->distance};
    if (camera->orthographic) drawn.orthographic = 2 * camera->distance * slope_of(camera);
    memcpy(drawn.pose, pose.raw, sizeof drawn.pose);
    return drawn;
}

void camera_orbit(editor_camera *camera, vec2s turn) {
    camera->yaw = remainderf(camera->yaw - turn.x, 2 * GLM_PIf);
    camera->pitch = glm_clamp(camera->pitch + turn.y, -GLM_PI_2f, GLM_PI_2f);
}

void camera_look(editor_camera *camera, vec2s turn) {
    const vec3s eye = camera_eye(camera);
    camera_orbit(camera, turn);
    camera->pivot = along(eye, forward_of(camera), camera->distance);
}

void camera_pan(editor_camera *camera, vec2s shift) {
    const float height = 2 * camera->distance * slope_of(camera);
    camera->pivot = along(along(camera->pivot, right_of(camera), shift.x * height), up_of(camera), shift.y * height);
}

void camera_zoom(editor_camera *camera, float factor) {
    const float nearest = fmaxf(MIN_DISTANCE_FRACTION * glms_vec3_norm(camera->pivot), 1e-9f);
    camera->distance = glm_clamp(camera->distance / factor, nearest, 1e12f);
}

void camera_fly(editor_camera *camera, vec3s way) {
    camera->pivot = along(along(camera->pivot, right_of(camera), way.x), forward_of(camera), way.z);
    camera->pivot.y += way.y;
}

void camera_fit(editor_camera *camera, const vec3s box[2], float aspect) {
    vec3s half = glms_vec3_scale(glms_vec3_sub(box[1], box[0]), 0.5f);
    if (glms_vec3_max(half) == 0) half = glms_vec3_broadcast(POINT_RADIUS);
    camera->pivot = glms_vec3_center(box[0], box[1]);
    camera->distance = 0;
    const float slope = FILL * slope_of(camera);
    for (int i = 0; i < 8; i++) {
        const vec3s corner = {{i & 1 ? half.x : -half.x, i & 2 ? half.y : -half.y, i & 4 ? half.z : -half.z}};
        const float room =
            fmaxf(fabsf(glms_vec3_dot(corner, right_of(camera))) / aspect, fabsf(glms_vec3_dot(corner, up_of(camera))));
        const float nearness = -glms_vec3_dot(corner, forward_of(camera));
        camera->distance =
            fmaxf(camera->distance, camera->orthographic ? fmaxf(room / slope, nearness) : room / slope + nearness);
    }
    camera_zoom(camera, 1);
}

bool camera_give_to_scene(const editor_camera *camera, workspace *work) {
    static const char *const rivals[] = {"use", "pose", "azimuth", "elevation", "intrinsics", "orthographic", "up"};
    const setting root = setting_root(work), place = setting_member(&root, "camera");
    const dio_camera drawn = camera_for_drawing(camera);
    json_object *keys = shallow_copy(place.written);
    for (size_t i = 0; i < sizeof rivals / sizeof *rivals; i++) json_object_object_del(keys, rivals[i]);
    json_object_object_add(keys, "position", numbers_value(camera_eye(camera).raw, 3));
    json_object_object_add(keys, "target", numbers_value(camera->pivot.raw, 3));
    json_object_object_add(keys, "fov", numbers_value(&drawn.fov, 1));
    if (camera->orthographic) json_object_object_add(keys, "orthographic", numbers_value(&drawn.orthographic, 1));
    if (cosf(camera->pitch) < 1e-2f) json_object_object_add(keys, "up", numbers_value(up_of(camera).raw, 3));
    return setting_change(&place, keys);
}
