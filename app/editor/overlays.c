#include "editor/overlays.h"

static const uint32_t AXIS_COLORS[] = {0xf0504aff, 0x7ed321ff, 0x4a90f5ff, 0xf2f2f2ff};
static const uint32_t LIT = 0xffe14dff, OUTLINE = 0xffb347c0, SHADE = 0x00000070, MARKER = 0xffffffb0;
static const uint32_t LIGHT = 0xffe9a0f0, FAINT_LIGHT = 0xffe9a090;
/// In font sizes.
static const float MARKER_RADIUS = 0.3f, SHORT_RAY = 2.5f, LONG_RAY = 8;
/// Finding one object's bounds goes through the whole frame.
enum { MAX_OUTLINES = 256, CIRCLE_SEGMENTS = 48 };

static void draw_segment(const lens *view, vec3s from, vec3s to, uint32_t color) {
    vec2s ends[2];
    if (lens_project_segment(view, from, to, ends)) widget_draw_line(ends[0].raw, 2, color, widget_font_size() / 10);
}

// `axis` is of unit length.
static vec3s on_circle(vec3s centre, vec3s axis, float radius, float turns) {
    return along(centre, glms_vec3_rotate(glms_vec3_normalize(glms_vec3_ortho(axis)), 2 * GLM_PIf * turns, axis),
                 radius);
}

static void draw_circle(const lens *view, vec3s centre, vec3s axis, float radius, uint32_t color) {
    for (int i = 0; i < CIRCLE_SEGMENTS; i++)
        draw_segment(view, on_circle(centre, axis, radius, (float)i / CIRCLE_SEGMENTS),
                     on_circle(centre, axis, radius, (float)(i + 1) / CIRCLE_SEGMENTS), color);
}

// `angle` is from the axis, in degrees, and `slant` is the length of its sides.
static void draw_cone(const lens *view, ray axis, float angle, float slant, int sides, uint32_t color) {
    const vec3s centre = along(axis.origin, axis.direction, slant * cosf(glm_rad(angle)));
    const float radius = slant * sinf(glm_rad(angle));
    draw_circle(view, centre, axis.direction, radius, color);
    for (int i = 0; i < sides; i++)
        draw_segment(view, axis.origin, on_circle(centre, axis.direction, radius, (float)i / (float)sides), color);
}

static void draw_arrow(const lens *view, ray axis, float length, uint32_t color) {
    const vec3s tip = along(axis.origin, axis.direction, length);
    draw_segment(view, axis.origin, tip, color);
    draw_cone(view, (ray){tip, glms_vec3_negate(axis.direction)}, 20, length / 6, 4, color);
}

// Each edge from both ends, for `fraction` of its length.
static void draw_box(const lens *view, const vec3s box[2], float fraction, uint32_t color) {
    for (int corner = 0; corner < 8; corner++)
        for (int axis = 0; axis < 3; axis++) {
            vec3s from = {{box[corner & 1].x, box[corner >> 1 & 1].y, box[corner >> 2].z}}, to = from;
            to.raw[axis] = glm_lerp(from.raw[axis], box[!(corner >> axis & 1)].raw[axis], fraction);
            draw_segment(view, from, to, color);
        }
}

static float number_of(workspace *work, unsigned id, const char *key) { return vector_of(work, id, key).x; }

// A light that is selected shows how far it reaches. The others show only which way they shine.
static void show_light(workspace *work, const lens *view, unsigned id, const char *type) {
    const bool chosen = selection_has(&work->selected, id), is_sun = strcmp(type, "sun") == 0;
    const uint32_t color = chosen ? LIGHT : FAINT_LIGHT;
    const ray axis = light_axis(work, id);
    const float range = chosen && !is_sun ? number_of(work, id, "range") : 0;
    const float usual =
        (chosen ? LONG_RAY : SHORT_RAY) * widget_font_size() * fabsf(lens_pixel_size(view, axis.origin));
    if (is_sun) {
        draw_arrow(view, axis, usual, color);
        draw_circle(view, axis.origin, axis.direction, usual / 5, color);
    } else if (strcmp(type, "spot_light") == 0) {
        const float outer = number_of(work, id, "outer_angle"), slant = range > 0 ? range : usual;
        draw_cone(view, axis, outer, slant, chosen ? 8 : 4, color);
        if (!chosen) return;
        draw_cone(view, axis, fminf(number_of(work, id, "inner_angle"), outer), slant, 0, FAINT_LIGHT);
        draw_arrow(view, axis, fminf(usual, slant), color);
    } else if (range > 0) {
        for (int i = 0; i < 3; i++) draw_circle(view, axis.origin, (vec3s){{i == 0, i == 1, i == 2}}, range, color);
    }
}

unsigned show_markers(workspace *work, const lens *view, vec2s pointer) {
    const outline *tree = workspace_outline(work);
    unsigned pointed_at = 0;
    for (unsigned id = 1; id < tree->count; id++) {
        const outline_node *node = outline_at(tree, id);
        const bool chosen = selection_has(&work->selected, id);
        if (!has_marker(node) || (!node->visible && !chosen)) continue;
        const vec3s origin = glms_vec3(world_matrix(work, id).col[3]);
        vec2s at;
        const bool in_front = lens_project(view, origin, &at);
        if ((in_front || chosen) && is_among(node->type, "sun point_light spot_light"))
            show_light(work, view, id, node->type);
        if (chosen && strcmp(node->type, "probe") == 0) {
            const vec3s size = vector_of(work, id, "size");
            draw_box(view, (vec3s[]){along(origin, size, -0.5f), along(origin, size, 0.5f)}, 0.5f, FAINT_LIGHT);
        }
        if (!in_front) continue;
        const float radius = MARKER_RADIUS * widget_font_size() * (node->in_part ? 0.6f : 1);
        const bool is_near = glms_vec2_distance(at, pointer) < 2 * radius;
        if (is_near) pointed_at = id;
        widget_draw_disc(at.x, at.y, 1.4f * radius, SHADE);
        widget_draw_disc(at.x, at.y, radius, is_near ? LIT : chosen ? OUTLINE : MARKER);
    }
    return pointed_at;
}

// Only the corners of each box, so that it hides little.
void show_outlines(const workspace *work, const lens *view) {
    vec3s box[2];
    for (size_t i = 0; i < work->selected.count && i < MAX_OUTLINES; i++)
        if (dio_scene_object_bounds(work->scene, work->selected.ids[i], box[0].raw, box[1].raw))
            draw_box(view, box, 0.2f, OUTLINE);
}

void show_selection_box(pixel_box box) {
    const float corners[] = {box.min.x, box.min.y, box.max.x, box.min.y, box.max.x,
                             box.max.y, box.min.x, box.max.y, box.min.x, box.min.y};
    widget_draw_shape(corners, 4, 0x4a90f530);
    widget_draw_line(corners, 5, MARKER, 1);
}

void show_handles(const gizmo *handles, int lit) {
    float size = handles->length / 15;
    vec2s points[HANDLE_MAX_POINTS];
    for (int axis = 0; axis < 3; axis++) {
        int count = gizmo_outline(handles, axis, points);
        uint32_t color = axis == lit ? LIT : AXIS_COLORS[axis];
        if (count == 0) continue;
        widget_draw_line(points[0].raw, count, SHADE, 0.85f * size);
        widget_draw_line(points[0].raw, count, color, 0.5f * size);
        if (handles->mode == GIZMO_SCALE) widget_draw_disc(points[1].x, points[1].y, 1.1f * size, color);
        if (handles->mode != GIZMO_MOVE) continue;
        vec2s tip = points[1], on = glms_vec2_scale_as(glms_vec2_sub(tip, points[0]), size);
        const float head[] = {tip.x + 1.6f * on.x, tip.y + 1.6f * on.y, tip.x - on.x - on.y,
                              tip.y - on.y + on.x, tip.x - on.x + on.y, tip.y - on.y - on.x};
        widget_draw_shape(head, 3, color);
    }
    if (handles->mode == GIZMO_ROTATE || !lens_project(&handles->view, handles->origin, points)) return;
    widget_draw_disc(points[0].x, points[0].y, 1.3f * size, SHADE);
    widget_draw_disc(points[0].x, points[0].y, size, lit == HANDLE_CENTRE ? LIT : AXIS_COLORS[HANDLE_CENTRE]);
}
