#include "editor/gizmo.h"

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
static vec3s turned_axis(mat4s parent, vec3s angles, int axis, int first) {
    vec3s local = {{axis == 0, axis == 1, axis == 2}};
    for (int i = first; i < 3; i++)
        local = glms_vec3_rotate(local, glm_rad(angles.raw[i]), (vec3s){{i == 0, i == 1, i == 2}});
    return glms_mat4_mulv3(parent, local, 0);
}

bool gizmo_place(gizmo *handles, workspace *work, gizmo_mode mode, const lens *view, float length) {
    const outline *tree = workspace_outline(work);
    unsigned id = work->selected.active;
    for (unsigned above = id; above; above = outline_at(tree, above)->parent)
        if (selection_has(&work->selected, above)) id = above;
    *handles = (gizmo){.mode = mode, .subject = id, .view = *view, .length = length};
    // A matrix or a quaternion has no Euler angles to drag, and a matrix's other parts are not written as keys.
    if (!id || is_keyed(workspace_value(work, id, modes[mode].key)) ||
        (mode != GIZMO_MOVE && (workspace_value(work, id, "matrix") || workspace_value(work, id, "quaternion"))))
        return false;
    const mat4s parent = world_matrix(work, outline_at(tree, id)->parent);
    const vec3s angles = vector_of(work, id, "rotation");
    for (int i = 0; i < 3; i++)
        handles->axes[i] = turned_axis(parent, angles, i, mode == GIZMO_MOVE ? 3 : mode == GIZMO_ROTATE ? i : 0);
    handles->value = vector_of(work, id, modes[mode].key);
    handles->origin = glms_vec3(world_matrix(work, id).col[3]);
    handles->mirrored = glms_mat4_det(parent) < 0;
    return lens_pixel_size(view, handles->origin) > 0;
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

static bool write_key(workspace *work, unsigned id, const char *key, vec3s numbers) {
    json_object *value = numbers_value(numbers.raw, 3), *present = numbers_value(vector_of(work, id, key).raw, 3);
    const bool differs = strcmp(json_of(value), json_of(present)) != 0;
    json_object_put(present);
    if (differs) return workspace_drag(work, id, key, value);
    json_object_put(value);
    return true;
}

gizmo_followers gizmo_find_followers(const gizmo *handles, workspace *work) {
    selection outermost = outline_outermost(workspace_outline(work), &work->selected);
    gizmo_followers others = {resized(NULL, outermost.count, sizeof *others.items), 0};
    for (const unsigned *id = outermost.ids; id && id < outermost.ids + outermost.count; id++) {
        if (*id == handles->subject || has_placing_track(work, *id)) continue;
        gizmo_follower *added = &others.items[others.count++];
        *added = (gizmo_follower){.id = *id, .scale = vector_of(work, *id, "scale")};
        memcpy(added->parent, world_matrix(work, outline_at(workspace_outline(work), *id)->parent).raw,
               sizeof added->parent);
        memcpy(added->local, local_matrix(work, *id).raw, sizeof added->local);
    }
    selection_free(&outermost);
    return others;
}

// What the drag does to points in the world.
static mat4s motion_of(const gizmo *handles, int handle, vec3s value) {
    mat4s frame = glms_translate_make(handles->origin);
    for (int i = 0; i < 3; i++) frame.col[i] = glms_vec4(handles->axes[i], 0);
    const vec3s change = glms_vec3_sub(value, handles->value);
    if (handles->mode == GIZMO_MOVE) return glms_translate_make(glms_mat4_mulv3(frame, change, 0));
    if (handles->mode == GIZMO_SCALE)
        return glms_mat4_mul(glms_scale(frame, glms_vec3_div(value, handles->value)), glms_mat4_inv(frame));
    const float angle = glm_rad(handles->mirrored ? -change.raw[handle] : change.raw[handle]);
    const mat4s turn = glms_rotate(glms_translate_make(handles->origin), angle, handles->axes[handle]);
    return glms_translate(turn, glms_vec3_negate(handles->origin));
}

static bool follow(const gizmo *handles, workspace *work, const gizmo_follower *other, mat4s motion, vec3s value) {
    mat4s parent, local;
    memcpy(parent.raw, other->parent, sizeof parent);
    memcpy(local.raw, other->local, sizeof local);
    local = glms_mat4_mul(glms_mat4_mul(glms_mat4_inv(parent), glms_mat4_mul(motion, parent)), local);
    if (!isnormal(glms_mat4_det(local))) return true;
    const placing_keys moved = placing_keys_of(local, other->scale);
    if (!write_key(work, other->id, "position", moved.position)) return false;
    if (handles->mode == GIZMO_ROTATE) return write_key(work, other->id, "rotation", moved.rotation);
    return handles->mode == GIZMO_MOVE ||
           write_key(work, other->id, "scale", glms_vec3_mul(other->scale, glms_vec3_div(value, handles->value)));
}

// Round numbers keep the file tidy, but a tiny model needs finer ones.
static float tidied(const gizmo *handles, int axis, float number, bool snap) {
    const float fine = handles->mode == GIZMO_SCALE ? fabsf(number) / 100
                       : handles->mode == GIZMO_MOVE
                           ? lens_pixel_size(&handles->view, handles->origin) / glms_vec3_norm(handles->axes[axis])
                           : 1;
    const float step =
        snap ? modes[handles->mode].snapped_step : fminf(modes[handles->mode].step, powf(10, floorf(log10f(fine))));
    const float rounded = roundf(number / step) * step;
    return isfinite(rounded) && (rounded != 0 || handles->mode != GIZMO_SCALE) ? rounded : number;
}

void gizmo_drag(const gizmo *handles, gizmo_followers others, workspace *work, int handle, vec2s from, vec2s to,
                bool snap) {
    assert(handle >= 0 && handle <= HANDLE_CENTRE);
    vec3s value = handles->value;
    const int changed = dragged_value(handles, handle, from, to, value.raw);
    for (int i = 0; i < 3; i++) {
        if (!isfinite(value.raw[i])) return;
        if (changed >> i & 1) value.raw[i] = tidied(handles, i, value.raw[i], snap);
    }
    bool ok = write_key(work, handles->subject, modes[handles->mode].key, value);
    for (size_t i = 0; ok && i < others.count; i++)
        ok = follow(handles, work, &others.items[i], motion_of(handles, handle, value), value);
}
