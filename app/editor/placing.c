#include "editor/placing.h"

/// Below this, a cosine is rounding error.
static const float TOLERANCE = 1e-4f;

// To five digits of the largest number, or of `least_size`.
static vec3s rounded(vec3s numbers, float least_size) {
    const float size = fmaxf(glms_vec3_max(glms_vec3_abs(numbers)), least_size);
    const double step = pow(10, ceilf(log10f(size)) - 5);
    for (int i = 0; size > 0 && i < 3; i++) numbers.raw[i] = (float)(round(numbers.raw[i] / step) * step);
    return numbers;
}

// In degrees, about X, then Y, then Z. Of the two answers, the one that turns less about X and Z.
static vec3s euler_angles(const vec3s axes[3]) {
    const float level = hypotf(axes[0].x, axes[0].y), y = atan2f(-axes[0].z, level);
    vec3s angles = {{atan2f(axes[1].z, axes[2].z), y, atan2f(axes[0].y, axes[0].x)}};
    if (level < TOLERANCE)
        angles = (vec3s){{atan2f(-axes[2].y, axes[1].y), y, 0}};
    else if (fabsf(angles.x) + fabsf(angles.z) > GLM_PIf)
        for (int i = 0; i < 3; i++) angles.raw[i] = remainderf(GLM_PIf + (i == 1 ? -y : angles.raw[i]), 2 * GLM_PIf);
    return glms_vec3_scale(angles, glm_deg(1));
}

placing_keys placing_keys_of(mat4s local, vec3s earlier_scale) {
    placing_keys split = {.position = rounded(glms_vec3(local.col[3]), 0)};
    const bool flips = (glms_mat4_det(local) < 0) != (earlier_scale.x * earlier_scale.y * earlier_scale.z < 0);
    vec3s axes[3];
    for (int i = 0; i < 3; i++) {
        const float sign = (earlier_scale.raw[i] < 0) != (flips && i == 0) ? -1 : 1;
        split.scale.raw[i] = sign * glms_vec3_norm(glms_vec3(local.col[i]));
        axes[i] = glms_vec3_scale(glms_vec3_normalize(glms_vec3(local.col[i])), sign);
    }
    for (int i = 0; i < 3; i++) split.sheared |= fabsf(glms_vec3_dot(axes[i], axes[(i + 1) % 3])) > TOLERANCE;
    split.rotation = rounded(euler_angles(axes), 100);
    split.scale = rounded(split.scale, 0);
    return split;
}

static mat4s matrix_of(const workspace *work, unsigned id, bool in_world) {
    mat4s found = glms_mat4_identity();
    dio_object_matrix(work->scene, dio_object_with_id(work->scene, id), in_world ? NULL : (float *)found.raw,
                      in_world ? (float *)found.raw : NULL, NULL);
    return found;
}

mat4s world_matrix(const workspace *work, unsigned id) { return matrix_of(work, id, true); }
mat4s local_matrix(const workspace *work, unsigned id) { return matrix_of(work, id, false); }

vec3s vector_of(workspace *work, unsigned id, const char *key) {
    vec3s numbers = glms_vec3_broadcast(strcmp(key, "scale") == 0 ? 1 : 0);
    numbers_read_at(workspace_value(work, id, key), dio_scene_time(work->scene), numbers.raw, 3);
    return numbers;
}

bool has_placing_track(workspace *work, unsigned id) {
    return is_keyed(workspace_value(work, id, "position")) || is_keyed(workspace_value(work, id, "rotation")) ||
           is_keyed(workspace_value(work, id, "scale"));
}

static void write_key(json_object *definition, const char *key, vec3s numbers, float usual) {
    if (glms_vec3_eq(numbers, usual))
        json_object_object_del(definition, key);
    else
        json_object_object_add(definition, key, numbers_value(numbers.raw, 3));
}

static void write_matrix(json_object *definition, mat4s local) {
    json_object *rows = json_object_new_array();
    const mat4s by_rows = glms_mat4_transpose(local);
    for (int i = 0; i < 4; i++) json_object_array_add(rows, numbers_value(by_rows.raw[i], 4));
    json_object_object_add(definition, "matrix", rows);
    json_object_object_del(definition, "position");
    json_object_object_del(definition, "rotation");
    json_object_object_del(definition, "scale");
}

static bool have_same_axes(mat4s a, mat4s b) {
    return glms_vec4_eqv(a.col[0], b.col[0]) && glms_vec4_eqv(a.col[1], b.col[1]) && glms_vec4_eqv(a.col[2], b.col[2]);
}

void keep_place_under(workspace *work, unsigned id, json_object *definition, mat4s parent) {
    const mat4s earlier_parent = world_matrix(work, outline_at(workspace_outline(work), id)->parent);
    const bool only_shifts = have_same_axes(parent, earlier_parent);
    if (!is_section(definition) || has_placing_track(work, id) || !isnormal(glms_mat4_det(parent)) ||
        (only_shifts && glms_vec4_eqv(parent.col[3], earlier_parent.col[3])))
        return;
    const mat4s earlier = local_matrix(work, id);
    mat4s local = glms_mat4_mul(glms_mat4_mul(glms_mat4_inv(parent), earlier_parent), earlier);
    if (member_of(definition, "on")) local.col[3].y = earlier.col[3].y;
    const placing_keys split = placing_keys_of(local, vector_of(work, id, "scale"));
    write_key(definition, "position", split.position, 0);
    if (only_shifts && !member_of(definition, "matrix")) return;
    json_object_object_del(definition, "matrix");
    json_object_object_del(definition, "quaternion");
    write_key(definition, "rotation", split.rotation, 0);
    write_key(definition, "scale", split.scale, 1);
    if (split.sheared) write_matrix(definition, local);
}
