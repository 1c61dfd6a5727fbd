// Heights on a grid, centred on the origin. The first sample is on the -X -Z corner and the last on the opposite one.
// Each cell is two triangles, which share the diagonal between those same corners.
#pragma once

#include "image/image.h"
#include "nature/ground.h"

enum { HEIGHTFIELD_MAX_SAMPLES = 8193 };

typedef struct heightfield {
    int columns, rows;
    float2 size;    ///< Along X and Z, in metres.
    float *heights; ///< In metres, row by row.
    box3 bounds;
} heightfield;

/// Level, at height 0. Takes 2 to HEIGHTFIELD_MAX_SAMPLES samples a side.
heightfield *heightfield_create(int columns, int rows, float2 size, report *report);
/// From an IMAGE_R32F image, in which 1 stands for `height`.
heightfield *heightfield_from_image(const image *image, float2 size, float height, report *report);
/// Accepts null.
void heightfield_destroy(heightfield *field);
/// Call after writing heights: sets the bounds.
void heightfield_changed(heightfield *field);

/// Irons out the steps of an 8-bit source, where `step` is the height of one. No sample moves by more than half a step.
void heightfield_smooth(heightfield *field, float step);

/// Draws the ground toward a height within a capsule, or a disc if its ends coincide: a lake, a plateau, a hill.
typedef struct heightfield_edit {
    float2 from, to;
    float radius, falloff; ///< Full effect within the radius, fading to none over the falloff beyond it.
    float height;
    float strength;  ///< 1 levels the ground; less leaves some of its relief.
    float roughness; ///< 0 to 1: how ragged the falloff is.
} heightfield_edit;

void heightfield_sculpt(heightfield *field, const heightfield_edit *edits, size_t count);

// A point outside is moved to the border.

/// Exactly on the triangles.
float heightfield_height(const heightfield *field, float2 at);
/// Interpolates the samples' normals.
float3 heightfield_normal(const heightfield *field, float2 at);

float3 heightfield_sample_position(const heightfield *field, int column, int row);
/// The mean over the triangles that meet there, weighted by area.
float3 heightfield_sample_normal(const heightfield *field, int column, int row);

/// Valid as long as the field is.
ground heightfield_ground(const heightfield *field);

static inline size_t heightfield_triangle_count(const heightfield *field) {
    return 2 * (size_t)(field->columns - 1) * (size_t)(field->rows - 1);
}

/// Between neighbouring samples, along X and Z.
static inline float2 heightfield_spacing(const heightfield *field) {
    return f2(field->size.x / (float)(field->columns - 1), field->size.y / (float)(field->rows - 1));
}

static inline float *heightfield_row(const heightfield *field, int row) {
    return field->heights + (size_t)row * (size_t)field->columns;
}
