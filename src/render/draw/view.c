#include "render/draw/view.h"

// The rows of the projection, as planes relative to the eye.
static void find_rows(const view *view, float4 rows[4]) {
    float4 depth = with_w(view->forward, 0), one = f4(0, 0, 0, 1);
    rows[3] = view->orthographic ? one : depth;
    for (int axis = 0; axis < 2; axis++) {
        float span = view->high.at[axis] - view->low.at[axis];
        rows[axis] = add_scaled4(scale4(view->pose.column[axis], 2 / span), rows[3],
                                 -(view->high.at[axis] + view->low.at[axis]) / span);
    }
    float scale = (view->orthographic ? 1 : view->near) / (view->far - view->near);
    rows[2] = isinf(view->far) ? scale4(one, view->near) : add_scaled4(scale4(one, view->far * scale), depth, -scale);
}

void view_finish(view *view) {
    view->eye = view->pose.column[3].xyz;
    view->forward = scale3(view->pose.column[2].xyz, -1);
    matrix rows;
    find_rows(view, rows.column);
    view->projection = matrix_transpose(&rows);
    for (int i = 0; i < 5; i++) view->planes[i] = add_scaled4(rows.column[3], rows.column[i / 2], i & 1 ? 1 : -1);
    view->planes[5] = rows.column[2];
    for (int i = 0; i < 6; i++) view->planes[i].w -= dot3(view->planes[i].xyz, view->eye);
    view->planes[6] = view->clip_plane;
}

view view_shifted(view view, float2 pixels) {
    float2 shift = f2(pixels.x * (view.high.x - view.low.x) / (float)view.width,
                      pixels.y * (view.high.y - view.low.y) / (float)view.height);
    view.low = add2(view.low, shift);
    view.high = add2(view.high, shift);
    view_finish(&view);
    return view;
}

box3 view_project(const view *view, box3 box) {
    const float4 lowest = transform4(&view->projection, with_w(sub3(box.min, view->eye), 1));
    const float3 size = box_size(box);
    box3 area = box_empty();
#pragma GCC unroll 8
    for (int i = 0; i < 8; i++) {
        float4 clip = lowest;
        for (int axis = 0; axis < 3; axis++)
            if (i >> axis & 1) clip = add_scaled4(clip, view->projection.column[axis], size.at[axis]);
        if (clip.w <= 0) return (box3){splat3(0), splat3(1)};
        area = box_add(area, scale3(f3(0.5f * (clip.x + clip.w), 0.5f * (clip.y + clip.w), clip.z), 1 / clip.w));
    }
    return area;
}

bool view_scissor(const view *view, box3 box, int width, int height, rectangle *scissor) {
    if (!view_sees(view, box)) return false;
    const box3 area = view_project(view, box);
    scissor->x = (int)lroundf(saturate(area.min.x) * (float)width);
    scissor->y = (int)lroundf(saturate(area.min.y) * (float)height);
    scissor->width = (int)lroundf(saturate(area.max.x) * (float)width) - scissor->x;
    scissor->height = (int)lroundf(saturate(area.max.y) * (float)height) - scissor->y;
    return scissor->width > 0 && scissor->height > 0;
}

view_inputs view_inputs_of(const view *view) {
    const float min_roughness = 0.045f; // Below this, a point light's highlight is lost to rounding.
    const float blurred_roughness = 0.3f;
    const float3 right = view->pose.column[0].xyz, up = view->pose.column[1].xyz;
    const float pixel = (view->high.y - view->low.y) / (float)view->height;
    const float4 clip = view->clip_plane;
    return VIEW_INPUTS(.projection = view->projection,
                       .clip_plane = with_w(clip.xyz, clip.w + dot3(clip.xyz, view->eye)),
                       .image_right = scale3(right, view->high.x - view->low.x),
                       .image_up = scale3(up, view->high.y - view->low.y),
                       .image_corner = add_scaled3(scale3(right, view->low.x), up, view->low.y), .eye = view->eye,
                       .forward = view->forward, .texel = f2(1.0f / (float)view->width, 1.0f / (float)view->height),
                       .pixel_size = view->orthographic ? pixel : 0, .pixel_spread = view->orthographic ? 0 : pixel,
                       .handedness = matrix_mirrors(&view->pose) ? -1 : 1, .noise_shift = view->noise_shift,
                       .min_roughness = view->blurs_highlights ? blurred_roughness : min_roughness,
                       .lod_error = view->lod_error, .orthographic = view->orthographic);
}

bool view_sees(const view *view, box3 box) {
    float3 center = box_center(box), half = scale3(box_size(box), 0.5f);
    for (int i = 0; i < 7; i++) {
        float4 plane = view->planes[i];
        if (dot3(plane.xyz, center) + plane.w + dot3(abs3(plane.xyz), half) < 0) return false;
    }
    return true;
}
