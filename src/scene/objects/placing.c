#include "scene/objects/placing.h"

#include "scene/property/packed.h"
#include "scene/property/read_numbers.h"

#include <string.h>

static const char *const key_names[] = {"position", "rotation", "scale", "quaternion", "matrix"};

placing_key placing_key_named(const char *name) {
    for (size_t i = 0; i < COUNT_OF(key_names); i++)
        if (strcmp(name, key_names[i]) == 0) return (placing_key)(1u << i);
    return 0;
}

const char *placing_key_name(placing_key key) { return key_names[__builtin_ctz(key)]; }

static size_t width_of(placing_key key) { return key == PLACING_MATRIX ? 16 : key == PLACING_QUATERNION ? 4 : 3; }

/// The keys that cannot stand beside `key`.
static unsigned rivals_of(placing_key key) {
    if (key == PLACING_MATRIX) return PLACING_MATRIX - 1;
    return PLACING_MATRIX | (key == PLACING_ROTATION ? PLACING_QUATERNION : 0) |
           (key == PLACING_QUATERNION ? PLACING_ROTATION : 0);
}

static void delete_keys(json_object *definition, unsigned keys) {
    for (unsigned key = 1; key <= keys; key *= 2)
        if (keys & key) json_object_object_del(definition, placing_key_name(key));
}

bool placing_has_tracks(json_object *definition) {
    return is_track(json_member(definition, "position")) || is_track(json_member(definition, "rotation")) ||
           is_track(json_member(definition, "scale"));
}

static bool check_range(const float *numbers, size_t count, report *report) {
    for (size_t i = 0; i < count; i++)
        if (!(fabsf(numbers[i]) <= ANY)) return FAIL(report, "%g is not a number within %g of 0", numbers[i], ANY);
    return true;
}

bool check_affine(const matrix *transform, report *report) {
    const float tolerance = 1e-4f; // Inverting a pose leaves such errors.
    for (int i = 0; i < 4; i++) {
        if (!check_range(transform->column[i].at, 4, report)) return false;
        if (fabsf(transform->column[i].w - (i == 3 ? 1.0f : 0.0f)) > tolerance)
            return FAIL(report, "its last row must be 0, 0, 0, 1; are rows and columns swapped?");
    }
    return true;
}

static bool is_singular(const matrix *transform) {
    const float4 *axes = transform->column;
    return !(fabsf(dot3(cross3(normalize3(axes[0].xyz), normalize3(axes[1].xyz)), normalize3(axes[2].xyz))) > 1e-6f);
}

bool placing_check(placing_key key, const float *numbers, report *report) {
    if (key == PLACING_MATRIX) {
        matrix transform;
        memcpy(&transform, numbers, sizeof transform);
        return check_affine(&transform, report) && (!is_singular(&transform) || FAIL(report, "it is singular"));
    }
    if (!check_range(numbers, width_of(key), report)) return false;
    return key != PLACING_QUATERNION ||
           square(numbers[0]) + square(numbers[1]) + square(numbers[2]) + square(numbers[3]) > 1e-30f ||
           FAIL(report, "it has no length");
}

bool read_quaternion(reader *in, json_object *value, void *field) {
    quaternion_value *read = field;
    if (is_track(value)) return READ_FAIL(in, "cannot be a track; give the keyframes to `rotation`");
    read->given = true;
    return read_numbers(in, &(property){.width = 4, SIGNED}, value, read->value.at) &&
           (placing_check(PLACING_QUATERNION, read->value.at, in->load->report) || reader_locate(in));
}

bool read_matrix(reader *in, json_object *value, void *field) {
    float numbers[16];
    if (!read_matrix_rows(in, value, numbers)) return false;
    matrix by_rows;
    memcpy(&by_rows, numbers, sizeof by_rows);
    *(matrix_value *)field = (matrix_value){true, matrix_transpose(&by_rows)};
    memcpy(numbers, &((matrix_value *)field)->value, sizeof numbers);
    return placing_check(PLACING_MATRIX, numbers, in->load->report) || reader_locate(in);
}

static void split_matrix(placing *values) {
    matrix_decompose(&values->matrix.value, &values->position, &values->quaternion.value, &values->scale);
    values->quaternion.given = true;
}

bool placing_finish(reader *in, placing *values, json_object *definition) {
    if (!values->matrix.given && !values->quaternion.given) return true;
    const placing_key chosen = values->matrix.given ? PLACING_MATRIX : PLACING_QUATERNION;
    for (unsigned key = 1; key < chosen; key *= 2)
        if ((rivals_of(chosen) & key) && json_member(definition, placing_key_name(key)) &&
            !reader_warn(in, "has both `%s` and `%s`; only the first is used", placing_key_name(chosen),
                         placing_key_name(key)))
            return false;
    if (values->matrix.given) split_matrix(values);
    return true;
}

matrix placing_transform(const placing *values, float3 turn, float3 shift) {
    const bool turns = length3(turn) > 0;
    if (values->matrix.given && !turns) {
        matrix shifted = values->matrix.value;
        for (int i = 0; i < 4; i++) shifted.column[i].w = i == 3 ? 1 : 0;
        shifted.column[3].xyz = add3(shifted.column[3].xyz, shift);
        return shifted;
    }
    float4 rotation = values->quaternion.given ? quaternion_normalize(values->quaternion.value)
                                               : quaternion_from_euler(scale3(values->rotation, radians(1)));
    if (turns) rotation = quaternion_multiply(quaternion_from_euler(turn), rotation);
    return matrix_compose(add3(values->position, shift), rotation, values->scale);
}

static const float *numbers_of(const placing *values, placing_key key) {
    switch (key) {
    case PLACING_POSITION: return values->position.at;
    case PLACING_ROTATION: return values->rotation.at;
    case PLACING_SCALE: return values->scale.at;
    case PLACING_QUATERNION: return values->quaternion.value.at;
    default: return (const float *)&values->matrix.value;
    }
}

unsigned placing_set(placing *values, placing_key key, const float *numbers) {
    float *target = (float *)numbers_of(values, key);
    for (size_t i = 0; i < width_of(key); i++) target[i] = numbers[i] + 0.0f; // A saved scene has no -0.
    const bool had_matrix = values->matrix.given;
    if (key == PLACING_POSITION && had_matrix) {
        values->matrix.value.column[3].xyz = values->position;
        return PLACING_MATRIX;
    }
    values->matrix.given = key == PLACING_MATRIX;
    if (key == PLACING_MATRIX) split_matrix(values);
    if (key == PLACING_ROTATION || key == PLACING_QUATERNION) values->quaternion.given = key == PLACING_QUATERNION;
    if (values->quaternion.given) values->rotation = splat3(0);
    return had_matrix ? PLACING_POSITION | PLACING_SCALE | PLACING_QUATERNION | key : key;
}

json_object *placing_to_json(placing_key key, const float *numbers) {
    if (key != PLACING_MATRIX) return floats_to_json(numbers, width_of(key));
    json_object *rows = json_object_new_array_ext(4);
    for (int i = 0; i < 4; i++) {
        const float row[] = {numbers[i], numbers[4 + i], numbers[8 + i], numbers[12 + i]};
        json_object_array_add(rows, floats_to_json(row, 4));
    }
    return rows;
}

void placing_write(const placing *values, unsigned keys, json_object *definition) {
    const placing_key in_use = values->quaternion.given ? PLACING_QUATERNION : PLACING_ROTATION;
    keys &= values->matrix.given ? PLACING_MATRIX : ~rivals_of(in_use);
    for (unsigned key = 1; key <= keys; key *= 2) {
        if (!(keys & key)) continue;
        delete_keys(definition, rivals_of(key));
        json_object_object_add(definition, placing_key_name(key), placing_to_json(key, numbers_of(values, key)));
    }
}

void placing_make_way(json_object *definition, placing_key key) {
    placing values = {0};
    report ignored = {0};
    reader in = {.load = &(loader){.report = &ignored}, .file = ""};
    json_object *written = key == PLACING_MATRIX ? NULL : json_member(definition, "matrix");
    if (written && read_matrix(&in, written, &values.matrix)) {
        split_matrix(&values);
        values.matrix.given = false;
        placing_write(&values, PLACING_MATRIX - 1, definition);
    }
    delete_keys(definition, rivals_of(key));
}
