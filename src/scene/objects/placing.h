// The keys that place an object in its parent's space: `position`, `rotation` and `scale`; `quaternion` in place of the
// second; or `matrix` in place of all.
#pragma once

#include "scene/property/reader.h"

typedef struct quaternion_value {
    bool given;
    float4 value; ///< As written, so not of unit length.
} quaternion_value;

typedef struct matrix_value {
    bool given;
    matrix value;
} matrix_value;

/// Under a matrix, the position, quaternion and scale are its parts.
typedef struct placing {
    float3 position, rotation, scale;
    quaternion_value quaternion;
    matrix_value matrix;
} placing;

/// As bits.
typedef enum placing_key {
    PLACING_POSITION = 1,
    PLACING_ROTATION = 2,
    PLACING_SCALE = 4,
    PLACING_QUATERNION = 8,
    PLACING_MATRIX = 16
} placing_key;

/// 0 for any other key.
placing_key placing_key_named(const char *name);
const char *placing_key_name(placing_key key);
bool placing_has_tracks(json_object *definition);

/// `numbers` are as the key's member holds them, so a matrix goes by columns. The error gives only the cause.
bool placing_check(placing_key key, const float *numbers, report *report);
bool check_affine(const matrix *transform, report *report);
bool read_quaternion(reader *in, json_object *value, void *field);
bool read_matrix(reader *in, json_object *value, void *field);
/// Call once the keys are read. It warns of a key that another takes the place of.
bool placing_finish(reader *in, placing *values, json_object *definition);

/// `turn` and `shift` are a further rotation, in radians about X, Y and Z, and a translation.
matrix placing_transform(const placing *values, float3 turn, float3 shift);

/// Sets one key from checked numbers. Returns the keys that placing_write must then write.
unsigned placing_set(placing *values, placing_key key, const float *numbers);
/// Writes those keys into a definition, and takes out the ones that they replace.
void placing_write(const placing *values, unsigned keys, json_object *definition);
json_object *placing_to_json(placing_key key, const float *numbers);
/// Call before setting `key` in a definition. It takes out the keys that would replace that one, or that it replaces,
/// and keeps the rest of what a matrix said.
void placing_make_way(json_object *definition, placing_key key);
