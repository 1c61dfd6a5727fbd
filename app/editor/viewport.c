#include "editor/viewport.h"

#include "editor/navigation.h"
#include "editor/overlays.h"

/// In font sizes.
static const float HANDLE_LENGTH = 5.5f;

static lens picture_lens(const editor *self) { return lens_of(navigation_camera(self), self->layout.picture); }

vec3s viewport_spot(const editor *self, vec2s pixel) {
    const lens view = picture_lens(self);
    const ray line = lens_ray(&view, pixel);
    dio_hit hit;
    const bool hits = dio_scene_raycast(self->work.scene, line.origin.raw, line.direction.raw, &hit);
    return along(line.origin, line.direction, hits ? hit.distance : self->navigation.camera.distance);
}

void viewport_let_go(editor *self) {
    free(self->grip.followers.items);
    self->grip = (grip){0};
}

static pixel_box dragged_box(const editor *self) {
    return (pixel_box){glms_vec2_minv(self->grip.from, pointer_of(self)),
                       glms_vec2_maxv(self->grip.from, pointer_of(self))};
}

static void take_hold(editor *self, const gizmo *handles, int lit) {
    grip *held = &self->grip;
    viewport_let_go(self);
    held->kind = lit == HANDLE_NONE ? GRIP_CLICK : GRIP_HANDLE;
    held->from = held->last = pointer_of(self);
    if (lit == HANDLE_NONE) return;
    held->handle = lit;
    held->start = *handles;
    held->followers = gizmo_find_followers(handles, &self->work);
}

static void finish_selecting(editor *self, const lens *view, unsigned marked) {
    workspace *work = &self->work;
    const bool adds = self->input.shift || self->input.control;
    if (self->grip.kind == GRIP_BOX) {
        if (!adds) selection_free(&work->selected);
        pick_within(work, view, dragged_box(self));
        return;
    }
    unsigned id = marked ? marked : pick_at(work, view, pointer_of(self));
    const unsigned includer = outline_includer(workspace_outline(work), id);
    if (adds && selection_has(&work->selected, includer)) id = includer;
    (adds ? selection_toggle : selection_only)(&work->selected, id);
}

// The context menu is about the selection if that is what was clicked, and else about what was.
static void select_for_menu(editor *self, const lens *view, unsigned marked) {
    workspace *work = &self->work;
    const unsigned id = marked ? marked : pick_at(work, view, pointer_of(self));
    self->menu_pixel = pointer_of(self);
    for (unsigned each = id; each; each = outline_at(workspace_outline(work), each)->parent)
        if (selection_has(&work->selected, each)) return;
    selection_only(&work->selected, id);
}

void show_viewport(editor *self) {
    workspace *work = &self->work;
    grip *held = &self->grip;
    const widget_input *input = &self->input;
    const lens view = picture_lens(self);
    const vec2s pointer = pointer_of(self);
    if (held->kind == GRIP_HANDLE && !glms_vec2_eqv(pointer, held->last))
        gizmo_drag(&held->start, held->followers, work, held->handle, held->from, pointer, input->control);
    held->last = pointer;
    if (held->kind == GRIP_CLICK && has_left(self, held->from)) held->kind = GRIP_BOX;

    const pixel_box area = self->layout.picture;
    widget_begin_drawing(area.min.x, area.min.y, area.max.x, area.max.y);
    const unsigned marked = show_markers(work, &view, pointer);
    show_outlines(work, &view);
    const bool is_free = held->kind == GRIP_NOTHING && points_at_picture(self) && !self->navigation.drag;
    gizmo handles;
    int lit = held->kind == GRIP_HANDLE ? held->handle : HANDLE_NONE;
    if (gizmo_place(&handles, work, (gizmo_mode)self->mode, &view, HANDLE_LENGTH * widget_font_size())) {
        if (is_free) lit = gizmo_handle_at(&handles, pointer);
        show_handles(&handles, lit);
    }
    if (held->kind == GRIP_BOX) show_selection_box(dragged_box(self));
    widget_end_drawing();

    if (self->opens_menu) select_for_menu(self, &view, marked);
    if (is_free && input->doubled && work->selected.count > 0 && !input->shift && !input->control)
        navigation_frame_selection(self);
    else if (is_free && input->pressed[WIDGET_LEFT])
        take_hold(self, &handles, lit);
    if (input->down[WIDGET_LEFT]) return;
    if (held->kind == GRIP_CLICK || held->kind == GRIP_BOX) finish_selecting(self, &view, marked);
    viewport_let_go(self);
}
