#include "editor/tree.h"

#include "editor/navigation.h"
#include "editor/objects.h"

#include <stdio.h>

/// A drop this near a line's top or bottom goes between the lines.
static const float EDGE_FRACTION = 0.25f;

/// What going through the lines finds. It is acted on afterwards, since that may change the tree.
typedef struct listing {
    const outline *tree;
    unsigned revealing;
    selection shown;
    unsigned hovered;
    drop_side side;
} listing;

// While searching, a line shows if it or anything below it is found.
static bool is_found(const outline *tree, unsigned id, const char *search) {
    for (unsigned each = id; each < outline_at(tree, id)->end; each++)
        if (outline_matches(outline_at(tree, each), search)) return true;
    return false;
}

static void note_hover(editor *self, listing *lines, unsigned id, float height, bool shows_children) {
    lines->hovered = id;
    lines->side = height < EDGE_FRACTION                          ? DROP_BEFORE
                  : height > 1 - EDGE_FRACTION && !shows_children ? DROP_AFTER
                                                                  : DROP_INTO;
    if (self->tree.dragging && may_reparent_selection(&self->work, id))
        widget_mark_line(lines->side == DROP_AFTER ? 1 : 0, lines->side == DROP_BEFORE ? 0 : 1);
}

static void show_children(editor *self, listing *lines, unsigned parent) {
    const outline *tree = lines->tree;
    const char *search = self->tree.search;
    for (unsigned id = parent + 1; id < outline_at(tree, parent)->end; id = outline_at(tree, id)->end) {
        const outline_node *each = outline_at(tree, id);
        if (!is_found(tree, id, search)) continue;
        char key[sizeof each->label + 16];
        snprintf(key, sizeof key, "%u %s", each->namesakes, each->label);
        const widget_node node = {.key = key,
                                  .label = each->label,
                                  .note = each->includes_part && strcmp(each->type, "group") == 0 ? "part"
                                          : strcmp(each->label, each->type) != 0                  ? each->type
                                                                                                  : "",
                                  .selected = selection_has(&self->work.selected, id),
                                  .has_children = each->end > id + 1,
                                  .faint = !each->visible || !outline_matches(each, search),
                                  .in_part = each->in_part,
                                  .opens =
                                      *search ? !outline_matches(each, search)
                                              : id != lines->revealing && outline_is_within(tree, lines->revealing, id),
                                  .scrolls = id == lines->revealing};
        widget_touch touch;
        const bool open = widget_begin_node(&node, &touch);
        selection_add(&lines->shown, id);
        if (touch.hovered) note_hover(self, lines, id, touch.height, open && node.has_children);
        if (!open) continue;
        show_children(self, lines, id);
        widget_end_node();
    }
}

static void select_up_to(editor *self, const listing *lines, unsigned id) {
    selection *chosen = &self->work.selected;
    const unsigned from = chosen->active ? chosen->active : id;
    for (size_t i = 0; i < lines->shown.count; i++) {
        const unsigned each = lines->shown.ids[i];
        if ((each >= from && each <= id) || (each >= id && each <= from)) selection_add(chosen, each);
    }
    selection_add(chosen, id);
}

// Pressing what is selected keeps the others until the button comes up, so that all can be dragged.
static void press(editor *self, const listing *lines) {
    const widget_input *input = &self->input;
    selection *chosen = &self->work.selected;
    const unsigned id = lines->hovered;
    const bool is_left = input->pressed[WIDGET_LEFT];
    if (is_left && input->control) {
        selection_toggle(chosen, id);
    } else if (is_left && input->shift && id) {
        select_up_to(self, lines, id);
    } else {
        (selection_has(chosen, id) ? selection_add : selection_only)(chosen, id);
        self->tree.pressed = is_left ? id : 0;
        self->tree.from = pointer_of(self);
        if (input->doubled && id) navigation_frame_selection(self);
    }
    self->opens_menu = !is_left;
    self->menu_pixel = glms_vec2_lerp(self->layout.picture.min, self->layout.picture.max, 0.5f);
    self->tab = id ? TAB_OBJECT : self->tab;
}

static void follow_drag(editor *self, const listing *lines, bool is_over) {
    tree_panel *panel = &self->tree;
    workspace *work = &self->work;
    panel->dragging |= has_left(self, panel->from);
    if (self->input.down[WIDGET_LEFT] && !widget_key_pressed(WIDGET_KEY_ESCAPE)) {
        char count[32];
        snprintf(count, sizeof count, "%zu objects", work->selected.count);
        if (panel->dragging)
            widget_tooltip(work->selected.count > 1 ? count : outline_at(lines->tree, panel->pressed)->label);
        return;
    }
    if (!panel->dragging)
        selection_only(&work->selected, panel->pressed);
    else if (is_over && !self->input.down[WIDGET_LEFT] && may_reparent_selection(work, lines->hovered))
        reparent_selection(work, lines->hovered, lines->side);
    panel->pressed = 0;
    panel->dragging = false;
}

static void select_found(editor *self) {
    const outline *tree = workspace_outline(&self->work);
    selection_free(&self->work.selected);
    for (unsigned id = tree->count - 1; id > 0; id--)
        if (outline_matches(outline_at(tree, id), self->tree.search)) selection_add(&self->work.selected, id);
}

void show_tree(editor *self) {
    tree_panel *panel = &self->tree;
    workspace *work = &self->work;
    const bool was_searching = *panel->search;
    if (widget_name_box(panel->search, sizeof panel->search, "Search", panel->wants_search) && *panel->search)
        select_found(self);
    panel->wants_search = false;
    if (was_searching && !*panel->search) panel->revealed = 0;
    listing lines = {workspace_outline(work), work->selected.active != panel->revealed ? work->selected.active : 0,
                     .side = DROP_INTO};
    panel->revealed = work->selected.active;
    if (lines.revealing) self->tab = TAB_OBJECT;
    widget_begin_scroll(*panel->search ? "found" : "objects", 0);
    show_children(self, &lines, 0);
    const bool is_below = widget_empty_space(), is_over = is_below || lines.hovered;
    if (is_below && panel->dragging) widget_mark_line(0, 0);
    widget_end_scroll();
    if (is_over && (self->input.pressed[WIDGET_LEFT] || self->input.pressed[WIDGET_RIGHT]))
        press(self, &lines);
    else if (panel->pressed)
        follow_drag(self, &lines, is_over);
    selection_free(&lines.shown);
}
