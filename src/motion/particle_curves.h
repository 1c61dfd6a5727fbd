// How a particle changes over its life. `lived` is its age over its life, from 0 to 1.
#pragma once

#include "base/maths.h"

/// Two parabolas that rise from 0, meet at 1 after a third of the life, and fall to 0.
static inline float life_arch(float lived) {
    return lived < 1.0f / 3 ? 3 * lived * (2 - 3 * lived) : 2.25f * (1 - lived) * (lived + 1.0f / 3);
}

/// Straight lines through (lived, value) points, held at the ends. With no points it is life_arch.
static inline float life_curve(const float2 *points, size_t count, float lived) {
    if (count == 0) return life_arch(lived);
    size_t next = 0;
    while (next < count && points[next].x <= lived) next++;
    if (next == 0 || next == count) return points[next ? count - 1 : 0].y;
    float2 from = points[next - 1], to = points[next];
    return mixf(from.y, to.y, (lived - from.x) / (to.x - from.x));
}

/// Through colours spaced evenly over the life. With none it is white.
static inline float3 life_gradient(const float3 *colors, size_t count, float lived) {
    if (count < 2) return count ? colors[0] : splat3(1);
    float along = saturate(lived) * (float)(count - 1);
    int from = mini((int)along, (int)count - 2);
    return mix3(colors[from], colors[from + 1], along - (float)from);
}
