#include "editor/viewport.h"

static const uint32_t AXIS_COLORS[] = {0xf0504aff, 0x7ed321ff, 0x4a90f5ff, 0xf2f2f2ff};
static const uint32_t LIT = 0xffe14dff, OUTLINE = 0xffb347c0, SHADE = 0x00000070, MARKER = 0xffffffb0;
/// In font sizes.
static const float HANDLE_LENGTH = 5.5f, MARKER_RADIUS = 0.3f, CLICK_SLACK = 0.3f;
/// In metres: how far ahead new things go when the camera has no subject.
static const float DEFAULT_DISTANCE = 10;

/// Types with no surface to click on, which get a dot instead.
static const char *const marked_types[] = {"sun", "point_light", "spot_light", "probe", "sound", "particles", "swarm"};

static lens window_lens(const editor *self) {
    return lens_of(self->work.scene, (float)self->host.width, (float)self->host.height);
}

vec3s viewport_spot(const editor *self) {
    lens view = window_lens(self);
    dio_hit hit;
    if (dio_scene_raycast(self->work.scene, view.eye.raw, view.forward.raw, &hit))
        return along(view.eye, view.forward, hit.distance);
    float focus = dio_scene_camera(self->work.scene, view.centre.x / view.centre.y).focus;
    return along(view.eye, view.forward, focus > 0 ? focus : DEFAULT_DISTANCE);
}

// Returns the object whose marker the pointer is over, or 0.
static unsigned show_markers(const dio_scene *scene, const lens *view, vec2s pointer) {
    float radius = MARKER_RADIUS * widget_font_size();
    unsigned pointed_at = 0;
    dio_object each;
    for (unsigned id = 1; dio_scene_object(scene, id, &each); id++) {
        bool is_marked = false;
        for (size_t i = 0; i < sizeof marked_types / sizeof *marked_types; i++)
            is_marked |= strcmp(each.type, marked_types[i]) == 0;
        vec2s at;
        if (!is_marked || each.in_part || !lens_project(view, column_of(each.transform, 3), &at)) continue;
        bool is_near = glms_vec2_distance(at, pointer) < 2 * radius;
        if (is_near) pointed_at = id;
        widget_draw_disc(at.x, at.y, 1.4f * radius, SHADE);
        widget_draw_disc(at.x, at.y, radius, is_near ? LIT : MARKER);
    }
    return pointed_at;
}

// Only the corners of the box, so that it hides little.
static void show_outline(const workspace *work, const lens *view) {
    vec3s box[2];
    if (!dio_scene_object_bounds(work->scene, work->selected, box[0].raw, box[1].raw)) return;
    for (int corner = 0; corner < 8; corner++)
        for (int axis = 0; axis < 3; axis++) {
            vec3s from = {{box[corner & 1].x, box[corner >> 1 & 1].y, box[corner >> 2].z}}, to = from;
            to.raw[axis] = glm_lerp(from.raw[axis], box[!(corner >> axis & 1)].raw[axis], 0.2f);
            vec2s ends[2];
            if (lens_project(view, from, &ends[0]) && lens_project(view, to, &ends[1]))
                widget_draw_line(ends[0].raw, 2, OUTLINE, widget_font_size() / 10);
        }
}

static void show_handles(const gizmo *handles, int lit) {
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

// What belongs to a part is edited in its own file, so a click on it selects the object that includes the part.
static unsigned object_under(const dio_scene *scene, const lens *view, vec2s pointer) {
    ray line = lens_ray(view, pointer);
    dio_hit hit;
    if (!dio_scene_raycast(scene, line.origin.raw, line.direction.raw, &hit)) return 0;
    for (dio_object each; dio_scene_object(scene, hit.id, &each) && each.in_part;) hit.id = each.parent;
    return hit.id;
}

void show_viewport(editor *self, const widget_input *input) {
    if (self->host.width <= 0 || self->host.height <= 0) return;
    workspace *work = &self->work;
    grip *held = &self->grip;
    const lens view = window_lens(self);
    const vec2s pointer = {{input->x, input->y}};
    if (held->handle != HANDLE_NONE && !glms_vec2_eqv(pointer, held->last))
        gizmo_drag(&held->start, work, held->handle, held->from, pointer, input->control);
    held->last = pointer;
    if (!input->down) held->handle = HANDLE_NONE;

    unsigned marked = show_markers(work->scene, &view, pointer);
    show_outline(work, &view);
    gizmo handles;
    int lit = held->handle;
    if (gizmo_place(&handles, work, (gizmo_mode)self->mode, &view, HANDLE_LENGTH * widget_font_size())) {
        if (lit == HANDLE_NONE && !input->over_panel && (!input->down || input->pressed))
            lit = gizmo_handle_at(&handles, pointer);
        show_handles(&handles, lit);
    }
    self->result.pointer_taken = lit != HANDLE_NONE && input->down;

    if (input->pressed && !input->over_panel) *held = (grip){lit, lit == HANDLE_NONE, pointer, pointer, handles};
    held->clicking &= glms_vec2_distance(pointer, held->from) < CLICK_SLACK * widget_font_size();
    if (held->clicking && !input->down) work->selected = marked ? marked : object_under(work->scene, &view, pointer);
    held->clicking &= input->down;
}
