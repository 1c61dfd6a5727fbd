// A pixel's depth gives its point, which its draw's change of transform then carries along. Only what changes shape,
// by a skin, a morph or the wind, is drawn again, to add how far each point moves within its mesh.
#include "render/truth/optical_flow.h"

#include "render/draw/submit.h"
#include "render/surfaces/material.h"

/// From now to the next frame, each relative to its eye.
typedef struct draw_motion {
    matrix carry;
    bool is_still; ///< Neither it nor the camera moves, so its flow is exactly zero.
} draw_motion;

/// What the shader of PASS_TRUTH and MOTION writes.
typedef struct deformation_texel {
    uint32_t number;
    float3 shift;
} deformation_texel;

/// How far each of a mesh's vertices moves, as a vertex stream.
typedef struct vertex_shifts {
    float4 *shifts; ///< Null if none does.
    buffer stream;
} vertex_shifts;

static const surface_place *place_of(const frame_snapshot *snapshot, const draw *item) {
    return frame_snapshot_find(snapshot, item->numbers.part, item->piece);
}

static matrix relative_to(matrix transform, float3 eye) {
    transform.column[3].xyz = sub3(transform.column[3].xyz, eye);
    return transform;
}

// A mesh that is scaled flat has no inverse, but any third axis serves for points that lie in its plane.
static matrix unflattened(matrix transform) {
    float4 *axes = transform.column;
    for (int i = 0; i < 3; i++)
        if (length3(axes[i].xyz) == 0) axes[i].xyz = normalize3(cross3(axes[(i + 1) % 3].xyz, axes[(i + 2) % 3].xyz));
    return transform;
}

// What the next frame does not show is taken to stay where it is.
static draw_motion motion_of(const surface_place *now, const surface_place *next, float3 eye, float3 next_eye) {
    draw_motion motion = {matrix_identity(), .is_still = true};
    motion.carry.column[3].xyz = sub3(eye, next_eye);
    if (!now || !next || HASH_VALUE(0, now->transform) == HASH_VALUE(0, next->transform)) return motion;
    const matrix from = unflattened(relative_to(now->transform, eye)), to = relative_to(next->transform, next_eye);
    const matrix inward = matrix_inverse(&from);
    return (draw_motion){matrix_multiply(&to, &inward), .is_still = false};
}

static void free_shifts(void *value) {
    vertex_shifts *each = value;
    buffer_free(&each->stream);
    free(each->shifts);
    free(each);
}

// Null if the mesh keeps its shape. A flip-book's pages count as one mesh if they have as many vertices.
static const buffer *shifts_of(device *device, map *by_mesh, const mesh *now, const surface_place *next) {
    if (!next || !next->positions || next->vertex_count != now->vertex_count) return NULL;
    vertex_shifts *found = map_get(by_mesh, (uintptr_t)now);
    if (!found) {
        found = map_add(by_mesh, (uintptr_t)now, NEW(vertex_shifts));
        if (hash_bytes(0, now->positions, now->vertex_count * sizeof(float3)) ==
            hash_bytes(0, next->positions, now->vertex_count * sizeof(float3)))
            return NULL;
        found->shifts = allocate(now->vertex_count, sizeof *found->shifts);
        for (size_t i = 0; i < now->vertex_count; i++)
            found->shifts[i].xyz = sub3(next->positions[i], now->positions[i]);
        buffer_set_vertices(device, &found->stream, found->shifts->at, now->vertex_count, 4);
    }
    return found->shifts ? &found->stream : NULL;
}

// Leaves `texels` null if nothing changes shape. The first pass's depth hides what it hid there.
static bool draw_deformation(const draw_context *context, const truth_picture *picture, const next_frame *next,
                             deformation_texel **texels, report *report) {
    const view *view = picture->view;
    surface_context surfaces = surface_context_for(context, view, PASS_TRUTH);
    const bool is_windy = length2(surfaces.wind.velocity) > 0;
    surface_motion motion = {.seconds = (float)(next->surfaces.time - context->frame->time)};
    surfaces.motion = &motion;
    texture target = {0};
    map shifts = {0};
    EACH(item, picture->list->draws) {
        if (item->kind != &material_surface && item->kind != &grass_surface) continue;
        motion.vertex_shifts = shifts_of(context->device, &shifts, item->mesh, place_of(&next->surfaces, item));
        if (!motion.vertex_shifts && !(is_windy && item->mesh->sway)) continue;
        if (!target.device) {
            target_ensure(context->device, &target, FORMAT_RGBA32UI, view->width, view->height);
            device_begin_pass(context->device,
                              &(render_pass){"deformation", {&target}, picture->depth_buffer, .clear_colors = true});
        }
        submit_range(&surfaces, item, item + 1);
    }
    const bool any = target.device != NULL;
    *texels = any ? try_allocate((size_t)view->width * view->height, sizeof **texels, report) : NULL;
    if (*texels) texture_read(&target, *texels);
    if (any) device_finish(context->device); // It may read the shifts where they lie.
    texture_free(&target);
    map_free(&shifts, free_shifts);
    return !any || *texels;
}

/// Maps between a camera's pixels, with the top left one's centre at (0, 0), and points relative to its eye.
typedef struct pinhole {
    float3 right, up, forward;
    float2 first_pixel, pixel_step; ///< On the image plane.
    bool orthographic;
} pinhole;

static pinhole pinhole_of(const matrix *pose, camera_window window, bool orthographic, int width, int height) {
    const float2 step =
        f2((window.high.x - window.low.x) / (float)width, (window.low.y - window.high.y) / (float)height);
    return (pinhole){pose->column[0].xyz,
                     pose->column[1].xyz,
                     scale3(pose->column[2].xyz, -1),
                     add2(f2(window.low.x, window.high.y), scale2(step, 0.5f)),
                     step,
                     orthographic};
}

static float3 unproject(const pinhole *lens, float2 pixel, float depth) {
    const float spread = lens->orthographic ? 1 : depth;
    const float3 across = scale3(lens->right, (lens->first_pixel.x + pixel.x * lens->pixel_step.x) * spread);
    return add_scaled3(add_scaled3(across, lens->up, (lens->first_pixel.y + pixel.y * lens->pixel_step.y) * spread),
                       lens->forward, depth);
}

static float2 flow_to(const pinhole *lens, float3 point, float2 from) {
    const float spread = lens->orthographic ? 1 : dot3(point, lens->forward);
    const float2 flow = f2((dot3(point, lens->right) / spread - lens->first_pixel.x) / lens->pixel_step.x - from.x,
                           (dot3(point, lens->up) / spread - lens->first_pixel.y) / lens->pixel_step.y - from.y);
    return spread > 0 && isfinite(flow.x + flow.y) ? flow : f2(0, 0);
}

static draw_motion *motions_of(const frame *frame, const truth_picture *picture, const next_frame *next,
                               bool same_lens) {
    const float3 eye = picture->view->eye, next_eye = next->camera.pose.column[3].xyz;
    frame_snapshot now = frame_snapshot_take(frame);
    draw_motion *motions = allocate(picture->list->draws.count, sizeof *motions);
    EACH(item, picture->list->draws) {
        draw_motion *motion = &motions[item->id - 1];
        *motion = motion_of(place_of(&now, item), place_of(&next->surfaces, item), eye, next_eye);
        motion->is_still &= same_lens && distance3(eye, next_eye) == 0;
    }
    frame_snapshot_free(&now);
    return motions;
}

bool optical_flow_write(const draw_context *context, const truth_picture *picture, const next_frame *next, float2 *flow,
                        report *report) {
    deformation_texel *deformation = NULL;
    if (!draw_deformation(context, picture, next, &deformation, report)) return false;
    const view *view = picture->view;
    const int width = view->width, height = view->height;
    const pinhole from =
        pinhole_of(&view->pose, (camera_window){view->low, view->high}, view->orthographic, width, height);
    const pinhole to = pinhole_of(&next->camera.pose, camera_window_of(&next->camera, (float)width / (float)height),
                                  next->camera.orthographic > 0, width, height);
    const bool same_lens =
        HASH_BEFORE(from.orthographic, &from, orthographic) == HASH_BEFORE(to.orthographic, &to, orthographic);
    draw_motion *motions = motions_of(context->frame, picture, next, same_lens);
    for (int y = 0; y < height; y++)
        for (int x = 0; x < width; x++) {
            const size_t i = (size_t)y * width + x;
            const uint32_t number = picture->numbers[i];
            const bool deforms = deformation && deformation[i].number == number;
            flow[i] = f2(0, 0);
            if (number == 0 || (motions[number - 1].is_still && !deforms)) continue;
            const float2 pixel = f2((float)x, (float)y);
            float3 point = unproject(&from, pixel, picture->depths[i]);
            if (deforms) point = add3(point, deformation[i].shift);
            flow[i] = flow_to(&to, transform_point(&motions[number - 1].carry, point), pixel);
        }
    free(motions);
    free(deformation);
    return true;
}
