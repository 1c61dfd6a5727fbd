// Polylines and splines through given points, cut into stations for lathes and extrusions.
#pragma once

#include "base/maths.h"
#include "base/memory.h"

enum { CURVE_MAX_POINTS = 16384 };

typedef struct curve_options {
    bool smooth; ///< A cubic spline with centripetal timing, cut finer where it bends.
    bool closed;
    /// A sharper turn stays a corner, as does a point given twice. Zero means 40 degrees, or 85 when smooth.
    float crease_angle;
} curve_options;

typedef struct curve_station {
    float4 at;      ///< w is carried along, and takes no part in lengths or angles.
    float4 in, out; ///< Rates of change per unit of length, for shading. They differ only at a corner.
    float distance; ///< From the start.
    bool corner;
} curve_station;

typedef ARRAY(curve_station) curve;

/// Gives two or more stations; a closed curve's last repeats its first. `name` is what messages call the points.
bool curve_trace(const float4 *points, size_t count, curve_options options, const char *name, curve *result,
                 report *report);
/// In the plane z = 0.
bool curve_trace_flat(const float2 *points, size_t count, curve_options options, const char *name, curve *result,
                      report *report);
void curve_reverse(curve *line);
/// The integral of x dy: negative for a line that runs clockwise, or down the right of the y axis.
float curve_swept_area(const curve *line);
