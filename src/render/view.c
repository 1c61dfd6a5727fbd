#include "render/view.h"

// The rows of the projection, as planes relative to the eye.
static void find_rows(const view *seen, float4 rows[4]) {
    float4 depth = with_w(seen->forward, 0), one = f4(0, 0, 0, 1);
    rows[3] = seen->orthographic ? one : depth;
    for (int axis = 0; axis < 2; axis++) {
        float span = seen->high.at[axis] - seen->low.at[axis];
        rows[axis] = add_scaled4(scale4(seen->pose.column[axis], 2 / span), rows[3],
                                 -(seen->high.at[axis] + seen->low.at[axis]) / span);
    }
    float scale = (seen->orthographic ? 1 : seen->near) / (seen->far - seen->near);
    rows[2] = isinf(seen->far) ? scale4(one, seen->near) : add_scaled4(scale4(one, seen->far * scale), depth, -scale);
}

void view_finish(view *seen) {
    seen->eye = seen->pose.column[3].xyz;
    seen->forward = scale3(seen->pose.column[2].xyz, -1);
    matrix rows;
    find_rows(seen, rows.column);
    seen->projection = matrix_transpose(&rows);
    for (int i = 0; i < 5; i++) seen->planes[i] = add_scaled4(rows.column[3], rows.column[i / 2], i & 1 ? 1 : -1);
    seen->planes[5] = rows.column[2];
    for (int i = 0; i < 6; i++) seen->planes[i].w -= dot3(seen->planes[i].xyz, seen->eye);
    seen->planes[6] = seen->clip_plane;
}

view view_shifted(view seen, float2 pixels) {
    float2 shift = f2(pixels.x * (seen.high.x - seen.low.x) / (float)seen.width,
                      pixels.y * (seen.high.y - seen.low.y) / (float)seen.height);
    seen.low = add2(seen.low, shift);
    seen.high = add2(seen.high, shift);
    view_finish(&seen);
    return seen;
}

box3 view_project(const view *seen, box3 box) {
    const float4 lowest = transform4(&seen->projection, with_w(sub3(box.min, seen->eye), 1));
    const float3 size = box_size(box);
    box3 area = box_empty();
#pragma GCC unroll 8
    for (int i = 0; i < 8; i++) {
        float4 clip = lowest;
        for (int axis = 0; axis < 3; axis++)
            if (i >> axis & 1) clip = add_scaled4(clip, seen->projection.column[axis], size.at[axis]);
        if (clip.w <= 0) return (box3){splat3(0), splat3(1)};
        area = box_add(area, scale3(f3(0.5f * (clip.x + clip.w), 0.5f * (clip.y + clip.w), clip.z), 1 / clip.w));
    }
    return area;
}

float4 view_area_of(const view *seen, box3 box) {
    box3 area = view_project(seen, box);
    return f4(saturate(area.min.x), saturate(area.min.y), saturate(area.max.x), saturate(area.max.y));
}

bool view_sees(const view *seen, box3 box) {
    float3 center = box_center(box), half = scale3(box_size(box), 0.5f);
    for (int i = 0; i < 7; i++) {
        float4 plane = seen->planes[i];
        if (dot3(plane.xyz, center) + plane.w + dot3(abs3(plane.xyz), half) < 0) return false;
    }
    return true;
}
