#include "scene/objects/repeat.h"

#include "scene/objects/placing.h"
#include "scene/property/packed.h"

typedef struct repeat_values {
    bool given;
    int count;
    float3 offset, rotation, jitter, rotation_jitter;
    float scale_jitter;
    value_list at;
    packed_array matrices;
} repeat_values;

static const property repeat_rows[] = {
    INT(repeat_values, count, .initial = {1}, .max = OBJECT_MAX_INSTANCES, .help = "How many there are"),
    VEC3(repeat_values, offset, SIGNED, .fixed = true, .unit = "m",
         .help = "The step from each copy to the next, in the parent's space"),
    VEC3(repeat_values, rotation, SIGNED, .fixed = true, .unit = "degrees",
         .help = "The turn from each copy to the next, about the parent's origin"),
    POINTS(repeat_values, at, .width = 3, .max = OBJECT_MAX_INSTANCES, .unit = "m",
           .help = "In place of `count`: one copy at each of these offsets"),
    PACKED(repeat_values, matrices, .width = 16, .max = OBJECT_MAX_INSTANCES, .file_max = OBJECT_MAX_INSTANCES,
           .help = "In place of all the other keys: one copy under each of these 4 x 4 matrices, by rows. A list or a "
                   "`.npy` file"),
    VEC3(repeat_values, jitter, .broadcast = true, .fixed = true, .unit = "m",
         .help = "Moves each at random by up to this"),
    VEC3(repeat_values, rotation_jitter, .broadcast = true, .fixed = true, .unit = "degrees",
         .help = "Turns each at random by up to this"),
    FLOAT(repeat_values, scale_jitter, .max = 1, .fixed = true, .help = "Scales each at random by up to this fraction"),
};

const property_table repeat_table = {ROWS(repeat_values, repeat_rows), .shorthand = true};

static size_t copies_of(const repeat_values *repeat) {
    if (repeat->matrices.items) return repeat->matrices.count;
    return repeat->at.items ? repeat->at.count : (size_t)repeat->count;
}

static matrix listed_matrix(const packed_array *matrices, size_t index) {
    matrix listed;
    for (int i = 0; i < 16; i++) listed.column[i % 4].at[i / 4] = (float)packed_number(matrices, index, i);
    return listed;
}

bool repeat_check(value_list list, report *report) {
    const repeat_values *repeats = list.items;
    for (size_t i = 0; i < list.count; i++) {
        for (size_t k = 0; k < repeats[i].matrices.count; k++) {
            const matrix listed = listed_matrix(&repeats[i].matrices, k);
            if (!check_affine(&listed, report)) return FAIL_WITHIN(report, "matrix %zu of the repeat", k);
        }
    }
    return true;
}

static float3 random_within(random_stream *random, float3 radius) {
    return random_in_box(random, (box3){scale3(radius, -1), radius});
}

static float4 turn_by(float3 angles) { return quaternion_from_euler(scale3(angles, radians(1))); }

double repeat_count(value_list list) {
    double copies = 1;
    for (size_t i = 0; i < list.count; i++) copies *= (double)copies_of((const repeat_values *)list.items + i);
    return copies;
}

bool repeat_jitters(value_list list) {
    const repeat_values *repeats = list.items;
    for (size_t i = 0; i < list.count; i++)
        if (max_component3(max3(repeats[i].jitter, repeats[i].rotation_jitter)) > 0 || repeats[i].scale_jitter > 0)
            return true;
    return false;
}

matrix repeat_transform(value_list list, matrix local, size_t copy, random_stream *random) {
    matrix result = local;
    const repeat_values *repeats = list.items;
    for (size_t i = 0; i < list.count; i++) {
        const repeat_values *repeat = &repeats[i];
        size_t index = copy % copies_of(repeat);
        copy /= copies_of(repeat);
        if (repeat->matrices.items) {
            const matrix listed = listed_matrix(&repeat->matrices, index);
            result = matrix_multiply(&listed, &result);
            continue;
        }
        float3 shift =
            repeat->at.items ? ((const float3 *)repeat->at.items)[index] : scale3(repeat->offset, (float)index);
        shift = add3(shift, random_within(random, repeat->jitter));
        float4 wobble = turn_by(random_within(random, repeat->rotation_jitter));
        matrix own = matrix_compose(splat3(0), wobble, splat3(1 + repeat->scale_jitter * random_range(random, -1, 1)));
        matrix step = matrix_compose(shift, turn_by(scale3(repeat->rotation, (float)index)), splat3(1));
        result = matrix_multiply(&result, &own);
        result = matrix_multiply(&step, &result);
    }
    return result;
}
