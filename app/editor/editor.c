// The editor's frame: the order of its parts, and the places of its panels.
#include "editor/editor.h"

#include "editor/dialogs.h"
#include "editor/inspector.h"
#include "editor/menus.h"
#include "editor/navigation.h"
#include "editor/tree.h"
#include "editor/viewport.h"
#include "ui/ui.h"

#include <assert.h>

/// In font sizes.
static const float TREE_WIDTH = 14, INSPECTOR_WIDTH = 23, MIN_PANEL_WIDTH = 8, EDGE_REACH = 0.3f;
/// Of the window's width, for the left and the right panel.
static const float MAX_PANEL_FRACTIONS[] = {0.25f, 0.4f};

editor *editor_create(void) {
    editor *self = calloc(1, sizeof *self);
    if (!self) abort();
    self->layout = (panel_layout){.widths = {TREE_WIDTH, INSPECTOR_WIDTH}};
    return self;
}

void editor_destroy(editor *self) {
    viewport_let_go(self);
    dialog_release(&self->dialog);
    workspace_close(&self->work);
    free(self->source);
    free(self);
}

bool editor_has_unsaved_work(const editor *self) { return workspace_is_unsaved(&self->work); }

bool editor_may_quit(editor *self) {
    if (!workspace_is_unsaved(&self->work)) return true;
    self->dialog.asking = ASK_QUIT;
    return false;
}

void editor_list_keys(void) {
    ui_card_key("Click, drag", "Select; Shift adds");
    ui_card_key("Right drag, right click", "Look around; a menu");
    ui_card_key("Middle or Alt drag", "Orbit; with Shift, pan");
    ui_card_key("W A S D, Q E", "Fly; Shift is faster");
    ui_card_key("F, double click", "Frame the selection");
    ui_card_key("0", "Use the scene's camera and keys");
}

// The user drags a panel's edge to resize it.
static void lay_out(editor *self) {
    panel_layout *layout = &self->layout;
    const widget_input *input = &self->input;
    const float font = widget_font_size(), width = (float)self->host.width, height = (float)self->host.height;
    if (!input->down[WIDGET_LEFT]) layout->resized = 0;
    if (layout->resized)
        layout->widths[layout->resized - 1] =
            fmaxf((layout->resized == 1 ? input->x : width - input->x) / font, MIN_PANEL_WIDTH);
    float edges[2];
    for (int i = 0; i < 2; i++) edges[i] = floorf(fminf(layout->widths[i] * font, MAX_PANEL_FRACTIONS[i] * width));
    edges[1] = width - edges[1];
    const float top = fminf(floorf(widget_menu_bar_height()), height - 1);
    layout->picture = (pixel_box){{{edges[0], top}}, {{edges[1], height}}};
    for (int i = 0; i < 2; i++) {
        const bool is_near = fabsf(input->x - edges[i]) < EDGE_REACH * font && input->y > top && !input->busy;
        if (is_near && input->pressed[WIDGET_LEFT]) layout->resized = i + 1;
        if (layout->resized == i + 1 || (is_near && !input->down[WIDGET_LEFT]))
            widget_draw_line((const float[]){edges[i], top, edges[i], height}, 2, 0x4a90f5ff, EDGE_REACH * font);
    }
}

static void show_panels(editor *self) {
    static const char *const modes[GIZMO_MODE_COUNT] = {"Move", "Rotate", "Scale"};
    const pixel_box picture = self->layout.picture;
    const float top = picture.min.y, height = picture.max.y - top;
    show_menu_bar(self);
    widget_begin_panel("tree", 0, top, picture.min.x, height);
    widget_segments(modes, GIZMO_MODE_COUNT, &self->mode);
    show_tree(self);
    show_context_menu(self);
    widget_end_panel();
    widget_begin_panel("inspector", picture.max.x, top, (float)self->host.width - picture.max.x, height);
    show_inspector(self);
    widget_end_panel();
}

static void edit(editor *self) {
    const widget_input *input = &self->input;
    const pixel_box *picture = &self->layout.picture;
    lay_out(self);
    if (!self->was_editing || input->pressed[WIDGET_LEFT] || input->pressed[WIDGET_RIGHT])
        workspace_refresh(&self->work);
    if (!self->was_editing) navigation_start(self);
    self->opens_menu = false;
    if (!input->busy && self->grip.kind == GRIP_NOTHING) run_shortcuts(self);
    navigate(self);
    // The picture is drawn from the camera that the handles are drawn for, whatever the panels go on to do.
    self->result.view =
        (editor_view){.margins = {(int)picture->min.x, (int)picture->min.y, self->host.width - (int)picture->max.x, 0},
                      .has_camera = !self->navigation.shows_scene_camera,
                      .camera = camera_for_drawing(&self->navigation.camera)};
    show_viewport(self);
    show_panels(self);
    self->result.pointer_taken = true;
    self->result.keys_taken |= input->control || self->result.view.has_camera;
}

static void follow_scene(editor *self) {
    const editor_host *host = &self->host;
    if (self->scene_loads == host->scene_loads) return;
    self->scene_loads = host->scene_loads;
    viewport_let_go(self);
    self->tree.pressed = 0;
    self->tree.dragging = false;
    if (self->source && strcmp(self->source, host->input) == 0) {
        workspace_reloaded(&self->work, host->scene, host->input_digest);
        if (self->dialog.key) self->dialog.asking = ASK_NOTHING; // That key is one of the last document.
        return;
    }
    workspace_close(&self->work);
    workspace_open(&self->work, host->scene, host->input, host->input_digest);
    self->dialog.asking = ASK_NOTHING; // An answer about the last scene must not apply to this one.
    self->navigation = (navigation){0};
    self->was_editing = false;
    free(self->source);
    self->source = strdup(host->input);
}

editor_result editor_frame(editor *self, const editor_host *host) {
    workspace *work = &self->work;
    self->host = *host;
    self->result = (editor_result){0};
    self->input = widget_read_input();
    follow_scene(self);
    assert(host->scene && work->scene == host->scene);
    const bool is_editing = host->editing && host->width > 0 && host->height > 0;
    if (!is_editing) viewport_let_go(self);
    if (!self->input.held && self->grip.kind != GRIP_HANDLE) workspace_end_step(work);
    if (is_editing) edit(self);
    self->was_editing = is_editing;
    show_dialog(self);
    memcpy(self->result.message, work->message, sizeof work->message);
    self->result.failed = work->failed;
    work->message[0] = '\0';
    return self->result;
}
