#include "editor/menus.h"

#include "editor/dialogs.h"
#include "editor/framing.h"
#include "editor/navigation.h"
#include "editor/objects.h"
#include "editor/viewport.h"

#include <stdio.h>

static destination in_the_middle(const editor *self) {
    return (destination){0,
                         viewport_spot(self, glms_vec2_lerp(self->layout.picture.min, self->layout.picture.max, 0.5f))};
}

static void save_as(editor *self) { ask_for_file(self, FOR_SAVING); }
static void import(editor *self) { ask_to_import(self, in_the_middle(self)); }
static void export(editor *self) { ask_for_file(self, FOR_EXPORT); }
static void undo(editor *self) { workspace_undo(&self->work); }
static void redo(editor *self) { workspace_redo(&self->work); }
static void duplicate(editor *self) { duplicate_selection(&self->work); }
static void delete_objects(editor *self) { delete_selection(&self->work); }
static void group(editor *self) { group_selection(&self->work); }
static void move_to_top(editor *self) { reparent_selection(&self->work, 0, DROP_INTO); }
static void toggle_visible(editor *self) { toggle_selection_visible(&self->work); }
static void make_local(editor *self) { make_selection_local(&self->work); }
static void deselect(editor *self) { selection_free(&self->work.selected); }
static void search(editor *self) { self->tree.wants_search = true; }
static void use_move(editor *self) { self->mode = GIZMO_MOVE; }
static void use_rotate(editor *self) { self->mode = GIZMO_ROTATE; }
static void use_scale(editor *self) { self->mode = GIZMO_SCALE; }

static void select_all(editor *self) {
    const outline *tree = workspace_outline(&self->work);
    for (unsigned id = 1; id < tree->count; id = outline_at(tree, id)->end) selection_add(&self->work.selected, id);
}

static void frame_all(editor *self) {
    frame_scene(navigation_take_camera(self), &self->work, aspect_of(self->layout.picture));
}

static void look_from(editor *self, float yaw, float pitch) {
    editor_camera *camera = navigation_take_camera(self);
    camera->yaw = yaw;
    camera->pitch = pitch;
}

static void look_from_front(editor *self) { look_from(self, 0, 0); }
static void look_from_right(editor *self) { look_from(self, GLM_PI_2f, 0); }
static void look_from_top(editor *self) { look_from(self, 0, -GLM_PI_2f); }
static void toggle_orthographic(editor *self) { navigation_take_camera(self)->orthographic ^= true; }
static void toggle_scene_camera(editor *self) { self->navigation.shows_scene_camera ^= true; }
static void place_scene_camera(editor *self) { camera_give_to_scene(&self->navigation.camera, &self->work); }

static bool has_past(editor *self) { return self->work.past.count > 0; }
static bool has_future(editor *self) { return self->work.future.count > 0; }
static bool has_selection(editor *self) { return self->work.selected.count > 0; }
static bool is_orthographic(editor *self) { return navigation_camera(self).orthographic > 0; }
static bool shows_scene_camera(editor *self) { return self->navigation.shows_scene_camera; }
static bool shows_own_camera(editor *self) { return !shows_scene_camera(self); }

static const outline_node *active_node(editor *self) {
    return outline_at(workspace_outline(&self->work), self->work.selected.active);
}

static bool has_parent(editor *self) { return active_node(self)->parent != 0; }
static bool has_part(editor *self) { return active_node(self)->in_part || active_node(self)->includes_part; }

typedef struct command {
    const char *menus; ///< Those that list it, with spaces between them.
    const char *label, *shortcut;
    int key;
    void (*run)(editor *self);
    bool (*possible)(editor *self); ///< Null if it always is.
    bool (*ticked)(editor *self);   ///< May be null.
} command;

static const command commands[] = {
    {"File", "Save", "Ctrl+S", 'S', .run = ask_to_save},
    {"File", "Save as...", "Ctrl+Shift+S", 'S', .run = save_as},
    {"File", "Import a model...", "Ctrl+I", 'I', .run = import},
    {"File", "Export...", "Ctrl+E", 'E', .run = export},
    {"Edit", "Undo", "Ctrl+Z", 'Z', undo, .possible = has_past},
    {"Edit", "Redo", "Ctrl+Shift+Z", 'Z', redo, .possible = has_future},
    {"View Context", "Frame the selection", "F", 'F', navigation_frame_selection, .possible = has_selection},
    {"Edit Context", "Duplicate", "Ctrl+D", 'D', duplicate, .possible = has_selection},
    {"Edit Context", "Group", "Ctrl+G", 'G', group, .possible = has_selection},
    {"Edit Context", "Move to the top level", "", 0, move_to_top, .possible = has_parent},
    {"Edit Context", "Hide or show", "H", 'H', toggle_visible, .possible = has_selection},
    {"Edit Context", "Copy the part into the scene", "", 0, make_local, .possible = has_part},
    {"Edit Context", "Delete", "Delete", WIDGET_KEY_DELETE, delete_objects, .possible = has_selection},
    {"Edit", "Search", "Ctrl+F", 'F', .run = search},
    {"Edit", "Select all", "Ctrl+A", 'A', .run = select_all},
    {"Edit", "Select nothing", "Esc", WIDGET_KEY_ESCAPE, deselect, .possible = has_selection},
    {"Edit", "Move", "1", '1', use_move, .possible = has_selection},
    {"Edit", "Rotate", "2", '2', use_rotate, .possible = has_selection},
    {"Edit", "Scale", "3", '3', use_scale, .possible = has_selection},
    {"View", "Frame the scene", "Home", WIDGET_KEY_HOME, .run = frame_all},
    {"View", "From the front", "Keypad 1", WIDGET_KEY_PAD_0 + 1, .run = look_from_front},
    {"View", "From the right", "Keypad 3", WIDGET_KEY_PAD_0 + 3, .run = look_from_right},
    {"View", "From the top", "Keypad 7", WIDGET_KEY_PAD_0 + 7, .run = look_from_top},
    {"View", "Orthographic", "Keypad 5", WIDGET_KEY_PAD_0 + 5, toggle_orthographic, .ticked = is_orthographic},
    {"View", "Through the scene's camera", "0", '0', toggle_scene_camera, .ticked = shows_scene_camera},
    {"View", "Put the scene's camera here", "", 0, place_scene_camera, .possible = shows_own_camera},
};

enum { COMMAND_COUNT = sizeof commands / sizeof *commands };

static bool is_possible(editor *self, const command *each) { return !each->possible || each->possible(self); }

// The scene's own keys may have changed its values since the editor last looked.
static void run(editor *self, const command *chosen) {
    workspace_refresh(&self->work);
    chosen->run(self);
}

void run_shortcuts(editor *self) {
    const widget_input *input = &self->input;
    for (const command *each = commands; each < commands + COMMAND_COUNT; each++) {
        if (!each->key || !widget_key_pressed(each->key) || input->alt ||
            input->control != (strstr(each->shortcut, "Ctrl") != NULL) ||
            input->shift != (strstr(each->shortcut, "Shift") != NULL) || !is_possible(self, each))
            continue;
        self->result.keys_taken = true;
        run(self, each);
    }
}

static void show_commands(editor *self, const char *menu) {
    for (const command *each = commands; each < commands + COMMAND_COUNT; each++)
        if (is_among(menu, each->menus) &&
            widget_menu_item(each->label, each->shortcut, NULL, each->ticked && each->ticked(self),
                             is_possible(self, each)))
            run(self, each);
}

// Returns the type that was chosen, or null.
static const char *show_types(const workspace *work, const char *label, bool enabled) {
    if (!widget_begin_menu(label, enabled)) return NULL;
    json_object *types =
        member_of(member_of(member_of(workspace_definition(work, "object"), "properties"), "type"), "enum");
    const char *chosen = NULL;
    for (size_t i = 0; i < length_of(types); i++) {
        const char *type = string_of(entry_of(types, i));
        const char *help = string_of(member_of(workspace_definition(work, type), "description"));
        if (widget_menu_item(type, NULL, help, false, true)) chosen = type;
    }
    widget_end_menu();
    return chosen;
}

static void add(editor *self, const char *type, destination place) {
    if (strcmp(type, "model") == 0)
        ask_to_import(self, place);
    else
        add_object(&self->work, type, place.parent, place.position.raw);
}

void show_menu_bar(editor *self) {
    static const char *const menus[] = {"File", "Edit", "View"};
    if (!widget_begin_menu_bar()) return;
    for (size_t i = 0; i < sizeof menus / sizeof *menus; i++) {
        if (!widget_begin_menu(menus[i], true)) continue;
        show_commands(self, menus[i]);
        widget_end_menu();
    }
    const char *type = show_types(&self->work, "Add", true);
    if (type) add(self, type, in_the_middle(self));
    self->result.toggles_pause = widget_menu_item(self->host.paused ? "Play" : "Pause", NULL, "F9", false, true);
    char title[PATH_SIZE + 64];
    snprintf(title, sizeof title, "      %s%s%s", self->host.input + folder_length(self->host.input),
             workspace_is_unsaved(&self->work) ? " (unsaved)" : "",
             shows_scene_camera(self) ? ", through its own camera" : "");
    widget_text(title, true);
    widget_end_menu_bar();
}

void show_context_menu(editor *self) {
    if (!widget_begin_context_menu(self->opens_menu)) return;
    const char *type = show_types(&self->work, "Add", true);
    if (type) add(self, type, (destination){0, viewport_spot(self, self->menu_pixel)});
    type = show_types(&self->work, "Add a child", has_selection(self));
    if (type) add(self, type, (destination){.parent = self->work.selected.active});
    widget_separator();
    show_commands(self, "Context");
    widget_end_context_menu();
}
