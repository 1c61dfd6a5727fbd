#include "editor/gizmo.h"

#include "editor/setting.h"

#include <assert.h>
#include <float.h>

static const struct {
    const char *key;
    float step, snapped_step;
} modes[] = {{"position", 0.001f, 0.25f}, {"rotation", 0.1f, 15}, {"scale", 0.001f, 0.25f}};

/// Fractions of the handles' length: the shortest that an arrow may look and still give a steady drag, and how near the
/// pointer must come.
static const float MIN_ARROW_FRACTION = 0.2f, PICK_FRACTION = 0.12f;
/// A ring that is seen more nearly edge on would turn wildly under the pointer.
static const float MIN_RING_COSINE = 0.05f;
/// Dragging a scale handle through the origin must not flatten or mirror the object.
static const float MIN_SCALE_FACTOR = 0.01f;
enum { AXES_XZ = 1 << 0 | 1 << 2, AXES_XYZ = AXES_XZ | 1 << 1 };

// The parent's axes turned by the Euler angles from `first` on, in the order X, Y, Z.
static vec3s turned_axis(const float parent[16], const float angles[3], int axis, int first) {
    vec3s local = {{axis == 0, axis == 1, axis == 2}}, turned = {{0}};
    for (int i = first; i < 3; i++)
        local = glms_vec3_rotate(local, glm_rad(angles[i]), (vec3s){{i == 0, i == 1, i == 2}});
    for (int i = 0; i < 3; i++) turned = along(turned, column_of(parent, i), local.raw[i]);
    return turned;
}

static bool read_definition(const setting *definition, void *user) {
    gizmo *handles = user;
    dio_object chosen, parent = {.transform = {[0] = 1, [5] = 1, [10] = 1, [15] = 1}};
    dio_scene_object(definition->work->scene, definition->work->selected, &chosen);
    dio_scene_object(definition->work->scene, chosen.parent, &parent);
    // A matrix or a quaternion has no Euler angles to drag, and a matrix's other parts are not written as keys.
    const bool has_matrix = member_of(definition->written, "matrix") != NULL;
    if (handles->mode != GIZMO_MOVE && (has_matrix || member_of(definition->written, "quaternion"))) return false;
    const setting place = setting_member(definition, modes[handles->mode].key);
    json_object *value = has_matrix ? setting_value(&place) : place.written;
    float angles[3] = {0};
    numbers_read(member_of(definition->written, "rotation"), angles, 3);
    for (int i = 0; i < 3; i++) {
        int first = handles->mode == GIZMO_MOVE ? 3 : handles->mode == GIZMO_ROTATE ? i : 0;
        handles->axes[i] = turned_axis(parent.transform, angles, i, first);
        handles->value[i] = handles->mode == GIZMO_SCALE ? 1 : 0;
    }
    numbers_read(value, handles->value, 3);
    handles->origin = column_of(chosen.transform, 3);
    handles->mirrored = glms_vec3_dot(glms_vec3_cross(column_of(parent.transform, 0), column_of(parent.transform, 1)),
                                      column_of(parent.transform, 2)) < 0;
    return !is_keyed(value);
}

bool gizmo_place(gizmo *handles, workspace *work, gizmo_mode mode, const lens *view, float length) {
    *handles = (gizmo){.mode = mode, .view = *view, .length = length};
    return with_object(work, work->selected, read_definition, handles) && lens_pixel_size(view, handles->origin) > 0;
}

static vec2s centre_of(const gizmo *handles) {
    vec2s centre = {{0}};
    lens_project(&handles->view, handles->origin, &centre);
    return centre;
}

int gizmo_outline(const gizmo *handles, int axis, vec2s points[HANDLE_MAX_POINTS]) {
    assert(axis >= 0 && axis < 3);
    const lens *view = &handles->view;
    float radius = handles->length * lens_pixel_size(view, handles->origin);
    vec3s direction = glms_vec3_normalize(handles->axes[axis]);
    if (handles->mode != GIZMO_ROTATE) {
        points[0] = centre_of(handles);
        bool in_front = lens_project(view, along(handles->origin, direction, radius), &points[1]);
        return in_front && glms_vec2_distance(points[0], points[1]) > MIN_ARROW_FRACTION * handles->length ? 2 : 0;
    }
    if (fabsf(glms_vec3_dot(direction, lens_ray(view, centre_of(handles)).direction)) < MIN_RING_COSINE) return 0;
    vec3s spoke = glms_vec3_normalize(glms_vec3_ortho(direction));
    for (int i = 0; i < HANDLE_MAX_POINTS; i++) {
        vec3s turned = glms_vec3_rotate(spoke, 2 * GLM_PIf * (float)i / (HANDLE_MAX_POINTS - 1), direction);
        if (!lens_project(view, along(handles->origin, turned, radius), &points[i])) return 0;
    }
    return HANDLE_MAX_POINTS;
}

static float distance_to_segment(vec2s point, vec2s a, vec2s b) {
    vec2s span = glms_vec2_sub(b, a);
    float fraction =
        glm_clamp_zo(glms_vec2_dot(glms_vec2_sub(point, a), span) / fmaxf(glms_vec2_norm2(span), FLT_EPSILON));
    return glms_vec2_distance(point, glms_vec2_lerp(a, b, fraction));
}

int gizmo_handle_at(const gizmo *handles, vec2s pixel) {
    float nearest = PICK_FRACTION * handles->length;
    if (handles->mode != GIZMO_ROTATE && glms_vec2_distance(pixel, centre_of(handles)) < nearest) return HANDLE_CENTRE;
    int found = HANDLE_NONE;
    for (int axis = 0; axis < 3; axis++) {
        vec2s points[HANDLE_MAX_POINTS];
        for (int i = gizmo_outline(handles, axis, points) - 1; i > 0; i--) {
            float distance = distance_to_segment(pixel, points[i - 1], points[i]);
            if (distance < nearest) found = axis;
            nearest = fminf(nearest, distance);
        }
    }
    return found;
}

// From the origin to where the pixel's line meets a plane through it. NaN where it does not.
static vec3s offset_in_plane(const gizmo *handles, vec3s normal, vec2s pixel) {
    ray line = lens_ray(&handles->view, pixel);
    vec3s from = glms_vec3_sub(line.origin, handles->origin);
    float distance = -glms_vec3_dot(from, normal) / glms_vec3_dot(line.direction, normal);
    return along(from, line.direction, distance > 0 || handles->view.orthographic ? distance : NAN);
}

// How many lengths of the axis from the origin the pixel points, in the plane through it that best faces the eye.
static float place_on_axis(const gizmo *handles, vec3s axis, vec2s pixel) {
    vec3s sight = lens_ray(&handles->view, centre_of(handles)).direction;
    vec3s normal = glms_vec3_cross(axis, glms_vec3_cross(sight, axis));
    return glms_vec3_dot(offset_in_plane(handles, normal, pixel), axis) / glms_vec3_norm2(axis);
}

// Leaves in `value` what the drag makes of it, and returns which of its numbers that changes, as bits.
static int dragged_value(const gizmo *handles, int handle, vec2s from, vec2s to, float value[3]) {
    if (handle == HANDLE_CENTRE && handles->mode == GIZMO_SCALE) {
        glm_vec3_scale(value, exp2f((to.x - from.x + from.y - to.y) / handles->length), value);
        return AXES_XYZ;
    }
    if (handle == HANDLE_CENTRE) {
        vec3s x = handles->axes[0], z = handles->axes[2], normal = glms_vec3_cross(z, x);
        vec3s shift = glms_vec3_sub(offset_in_plane(handles, normal, to), offset_in_plane(handles, normal, from));
        value[0] += glms_vec3_dot(glms_vec3_cross(z, shift), normal) / glms_vec3_norm2(normal);
        value[2] += glms_vec3_dot(glms_vec3_cross(shift, x), normal) / glms_vec3_norm2(normal);
        return AXES_XZ;
    }
    vec3s axis = handles->axes[handle];
    if (handles->mode == GIZMO_ROTATE) {
        vec3s a = offset_in_plane(handles, axis, from), b = offset_in_plane(handles, axis, to);
        float angle = atan2f(glms_vec3_dot(glms_vec3_cross(a, b), glms_vec3_normalize(axis)), glms_vec3_dot(a, b));
        value[handle] += glm_deg(handles->mirrored ? -angle : angle);
    } else if (handles->mode == GIZMO_MOVE) {
        value[handle] += place_on_axis(handles, axis, to) - place_on_axis(handles, axis, from);
    } else {
        value[handle] *=
            glm_max(MIN_SCALE_FACTOR, place_on_axis(handles, axis, to) / place_on_axis(handles, axis, from));
    }
    return 1 << handle;
}

static bool write_value(const setting *definition, void *user) {
    const gizmo *dragged = user;
    setting place = setting_member(definition, modes[dragged->mode].key);
    json_object *value = numbers_value(dragged->value, 3);
    if (strcmp(json_of(value), json_of(setting_value(&place))) == 0) {
        json_object_put(value);
        return true;
    }
    if (!definition->work->merging || !place.written) return setting_change(&place, value);
    return workspace_drag(definition->work, definition->written, place.key, value);
}

void gizmo_drag(const gizmo *handles, workspace *work, int handle, vec2s from, vec2s to, bool snap) {
    assert(handle >= 0 && handle <= HANDLE_CENTRE);
    gizmo dragged = *handles;
    int changed = dragged_value(handles, handle, from, to, dragged.value);
    for (int i = 0; i < 3; i++) {
        if (!(changed >> i & 1)) continue;
        if (!isfinite(dragged.value[i])) return;
        // Round numbers keep the file tidy, but a tiny model needs finer ones.
        float fine = handles->mode == GIZMO_SCALE ? fabsf(dragged.value[i]) / 100
                     : handles->mode == GIZMO_MOVE
                         ? lens_pixel_size(&handles->view, handles->origin) / glms_vec3_norm(handles->axes[i])
                         : 1;
        float step =
            snap ? modes[handles->mode].snapped_step : fminf(modes[handles->mode].step, powf(10, floorf(log10f(fine))));
        float rounded = roundf(dragged.value[i] / step) * step;
        if (isfinite(rounded) && (rounded != 0 || handles->mode != GIZMO_SCALE)) dragged.value[i] = rounded;
    }
    with_object(work, work->selected, write_value, &dragged);
}
