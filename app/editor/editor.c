// The editor's frame: its menus, its keys and the places of its panels.
#include "editor/editor.h"

#include "editor/dialogs.h"
#include "editor/objects.h"
#include "editor/panels.h"
#include "editor/state.h"
#include "editor/viewport.h"

#include <assert.h>
#include <stdio.h>
#include <stdlib.h>

/// In font sizes.
static const float TREE_WIDTH = 14, INSPECTOR_WIDTH = 23;

editor *editor_create(void) {
    editor *self = calloc(1, sizeof *self);
    if (!self) abort();
    self->grip.handle = HANDLE_NONE;
    return self;
}

void editor_destroy(editor *self) {
    workspace_close(&self->work);
    free(self->input);
    free(self);
}

bool editor_has_unsaved_work(const editor *self) { return workspace_is_unsaved(&self->work); }

bool editor_may_quit(editor *self) {
    if (!workspace_is_unsaved(&self->work)) return true;
    self->dialog.asking = ASK_QUIT;
    return false;
}

static void save_as(editor *self) { ask_for_file(self, FOR_SAVING); }
static void import(editor *self) { ask_for_file(self, FOR_IMPORT); }
static void export(editor *self) { ask_for_file(self, FOR_EXPORT); }
static void undo(editor *self) { workspace_undo(&self->work); }
static void redo(editor *self) { workspace_redo(&self->work); }
static void duplicate(editor *self) { duplicate_selection(&self->work); }
static void delete_object(editor *self) { delete_selection(&self->work); }
static void deselect(editor *self) { self->work.selected = 0; }
static void use_move(editor *self) { self->mode = GIZMO_MOVE; }
static void use_rotate(editor *self) { self->mode = GIZMO_ROTATE; }
static void use_scale(editor *self) { self->mode = GIZMO_SCALE; }

static bool has_past(const workspace *work) { return work->past.count > 0; }
static bool has_future(const workspace *work) { return work->future.count > 0; }
static bool has_selection(const workspace *work) { return work->selected != 0; }

typedef struct command {
    const char *menu, *label, *shortcut;
    int key;
    void (*run)(editor *self);
    bool (*possible)(const workspace *work); ///< Null if it always is.
} command;

static const command commands[] = {
    {"File", "Save", "Ctrl+S", 'S', ask_to_save, NULL},
    {"File", "Save as...", "Ctrl+Shift+S", 'S', save_as, NULL},
    {"File", "Import a model...", "Ctrl+I", 'I', import, NULL},
    {"File", "Export...", "Ctrl+E", 'E', export, NULL},
    {"Edit", "Undo", "Ctrl+Z", 'Z', undo, has_past},
    {"Edit", "Redo", "Ctrl+Shift+Z", 'Z', redo, has_future},
    {"Edit", "Duplicate", "Ctrl+D", 'D', duplicate, has_selection},
    {"Edit", "Delete", "Delete", WIDGET_KEY_DELETE, delete_object, has_selection},
    {"Edit", "Select nothing", "Esc", WIDGET_KEY_ESCAPE, deselect, has_selection},
    {"Edit", "Move", "1", '1', use_move, has_selection},
    {"Edit", "Rotate", "2", '2', use_rotate, has_selection},
    {"Edit", "Scale", "3", '3', use_scale, has_selection},
};

enum { COMMAND_COUNT = sizeof commands / sizeof *commands };

static bool is_possible(const editor *self, const command *each) {
    return !each->possible || each->possible(&self->work);
}

// The scene's own keys may have changed its values since the editor last looked.
static void run(editor *self, const command *chosen) {
    workspace_refresh(&self->work);
    chosen->run(self);
}

static void run_shortcuts(editor *self, const widget_input *input) {
    self->result.keys_taken = input->control;
    for (const command *each = commands; each < commands + COMMAND_COUNT; each++) {
        if (!widget_key_pressed(each->key) || input->control != (strstr(each->shortcut, "Ctrl") != NULL) ||
            input->shift != (strstr(each->shortcut, "Shift") != NULL) || !is_possible(self, each))
            continue;
        self->result.keys_taken = true;
        run(self, each);
    }
}

static void show_menu(editor *self, const char *name) {
    if (!widget_begin_menu(name)) return;
    for (const command *each = commands; each < commands + COMMAND_COUNT; each++)
        if (strcmp(each->menu, name) == 0 &&
            widget_menu_item(each->label, each->shortcut, NULL, is_possible(self, each)))
            run(self, each);
    widget_end_menu();
}

static void show_add_menu(editor *self) {
    if (!widget_begin_menu("Add")) return;
    workspace *work = &self->work;
    json_object *types =
        member_of(member_of(member_of(workspace_definition(work, "object"), "properties"), "type"), "enum");
    for (size_t i = 0; i < length_of(types); i++) {
        const char *type = string_of(entry_of(types, i));
        if (!widget_menu_item(type, NULL, string_of(member_of(workspace_definition(work, type), "description")), true))
            continue;
        if (strcmp(type, "model") == 0)
            import(self);
        else
            add_object(work, type, viewport_spot(self).raw);
    }
    widget_end_menu();
}

// Returns its height.
static float show_menu_bar(editor *self) {
    if (!widget_begin_menu_bar()) return 0;
    show_menu(self, "File");
    show_menu(self, "Edit");
    show_add_menu(self);
    char title[PATH_SIZE + 32];
    snprintf(title, sizeof title, "      %s%s", self->host.input + folder_length(self->host.input),
             workspace_is_unsaved(&self->work) ? " (unsaved)" : "");
    widget_text(title, true);
    return widget_end_menu_bar();
}

static void show_panels(editor *self) {
    static const char *const modes[GIZMO_MODE_COUNT] = {"Move", "Rotate", "Scale"};
    float top = show_menu_bar(self), width = (float)self->host.width, height = (float)self->host.height - top;
    widget_begin_panel("tree", 0, top, fminf(TREE_WIDTH * widget_font_size(), 0.25f * width), height);
    widget_segments(modes, GIZMO_MODE_COUNT, &self->mode);
    show_tree(self);
    widget_end_panel();
    float inspector_width = fminf(INSPECTOR_WIDTH * widget_font_size(), 0.4f * width);
    widget_begin_panel("inspector", width - inspector_width, top, inspector_width, height);
    show_inspector(self);
    widget_end_panel();
}

static void follow_scene(editor *self) {
    const editor_host *host = &self->host;
    if (self->scene_loads == host->scene_loads) return;
    self->scene_loads = host->scene_loads;
    self->grip.handle = HANDLE_NONE;
    if (self->input && strcmp(self->input, host->input) == 0) {
        workspace_reloaded(&self->work, host->scene, host->input_digest);
        return;
    }
    workspace_close(&self->work);
    workspace_open(&self->work, host->scene, host->input, host->input_digest);
    self->dialog.asking = ASK_NOTHING; // An answer about the last scene must not apply to this one.
    free(self->input);
    self->input = strdup(host->input);
}

editor_result editor_frame(editor *self, const editor_host *host) {
    workspace *work = &self->work;
    self->host = *host;
    self->result = (editor_result){0};
    follow_scene(self);
    assert(host->scene && work->scene == host->scene);
    widget_input input = widget_read_input();
    if (!input.held && self->grip.handle == HANDLE_NONE) workspace_end_step(work);
    if (host->editing) {
        if (input.pressed) workspace_refresh(work);
        if (!input.busy && self->grip.handle == HANDLE_NONE) run_shortcuts(self, &input);
        show_viewport(self, &input);
        show_panels(self);
    }
    show_dialog(self);
    memcpy(self->result.message, work->message, sizeof work->message);
    self->result.failed = work->failed;
    work->message[0] = '\0';
    return self->result;
}
