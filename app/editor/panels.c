#include "editor/panels.h"

#include "editor/objects.h"
#include "editor/rows.h"

#include <stdio.h>

static bool is_within(const dio_scene *scene, unsigned id, unsigned ancestor) {
    dio_object each;
    while (id > ancestor && dio_scene_object(scene, id, &each)) id = each.parent;
    return id == ancestor;
}

// From `id` on, the first of `parent`'s children that the document holds. Ids start at 1, so 0 is none.
static unsigned next_child(const dio_scene *scene, unsigned parent, unsigned id, dio_object *child) {
    for (; dio_scene_object(scene, id, child) && child->parent >= parent; id++)
        if (child->parent == parent && !child->in_part) return id;
    return 0;
}

// An object with no name goes by the file that it shows, or by its material.
static void label_of(const dio_object *each, json_object *definition, char *label, size_t size) {
    const char *file = string_of(member_of(definition, "file")),
               *material = string_of(member_of(definition, "material"));
    if (*each->name)
        snprintf(label, size, "%s", each->name);
    else if (file)
        snprintf(label, size, "%.*s", (int)strcspn(file + folder_length(file), "."), file + folder_length(file));
    else
        snprintf(label, size, "%s", material ? material : each->type);
}

static void show_children(editor *self, unsigned parent, json_object *definitions, unsigned revealing) {
    workspace *work = &self->work;
    dio_object each, child;
    for (unsigned id = parent, index = 0; (id = next_child(work->scene, parent, id + 1, &each)); index++) {
        json_object *definition = entry_of(definitions, index);
        char label[128];
        label_of(&each, definition, label, sizeof label);
        bool clicked = false;
        widget_node node = {.label = label,
                            .note = strcmp(label, each.type) != 0 ? each.type : "",
                            .selected = id == work->selected,
                            .has_children = next_child(work->scene, id, id + 1, &child) != 0,
                            .faint = !each.visible,
                            .reveal = revealing && is_within(work->scene, revealing, id)};
        if (widget_begin_node(id, &node, &clicked)) {
            show_children(self, id, member_of(definition, "children"), revealing);
            widget_end_node();
        }
        if (clicked) work->selected = id;
    }
}

void show_tree(editor *self) {
    unsigned revealing = self->work.selected != self->revealed ? self->work.selected : 0;
    self->revealed = self->work.selected;
    if (revealing) self->tab = TAB_OBJECT;
    widget_begin_scroll("objects", 0);
    show_children(self, 0, member_of(self->work.document, "objects"), revealing);
    widget_end_scroll();
}

static void show_keys(const setting *section, const char *const *keys, char *draft) {
    for (; *keys; keys++) {
        setting place = setting_member(section, *keys);
        show_row(&place, draft);
    }
}

static bool show_object(const setting *definition, void *user) {
    editor *self = user;
    static const char *const first[] = {"name", "position", "rotation", "scale", NULL};
    static const char *const shown_first[] = {"type", "name", "position", "rotation", "scale", NULL};
    dio_object chosen;
    dio_scene_object(self->work.scene, self->work.selected, &chosen);
    setting typed = *definition;
    typed.schema = workspace_definition(&self->work, chosen.type);
    char heading[512];
    snprintf(heading, sizeof heading, "%s: %s", chosen.type, string_of(member_of(typed.schema, "description")));
    widget_push_id(definition->path);
    show_keys(definition, first, self->draft);
    widget_separator();
    widget_text(heading, true);
    show_rows(&typed, NULL, self->draft);
    widget_separator();
    show_rows(definition, shown_first, self->draft);
    widget_pop_id();
    return true;
}

static void show_materials(editor *self, const setting *root) {
    setting all = setting_member(root, "materials");
    if (widget_button("New material", true)) add_material(&self->work);
    if (!is_section(all.written)) return;
    json_object_object_foreach(all.written, name, definition) {
        setting each = setting_member(&all, name);
        each.schema = workspace_definition(&self->work, "material");
        if (definition) show_row(&each, self->draft);
    }
}

void show_inspector(editor *self) {
    static const char *const tabs[TAB_COUNT] = {"Object", "Materials", "World", "Effects"};
    static const char *const not_of_the_world[] = {"version", "$schema", "materials", "post", "fog", NULL};
    static const char *const effects[] = {"post", "fog", NULL};
    widget_segments(tabs, TAB_COUNT, &self->tab);
    widget_begin_scroll(tabs[self->tab], 0);
    setting root = setting_root(&self->work);
    json_object_get(root.written); // A row may replace the document, and the rows after it still read this one.
    if (self->tab == TAB_OBJECT && !with_object(&self->work, self->work.selected, show_object, self))
        widget_text("Click something in the picture or in the list, or use the Add menu.", true);
    if (self->tab == TAB_MATERIALS) show_materials(self, &root);
    if (self->tab == TAB_WORLD) show_rows(&root, not_of_the_world, self->draft);
    if (self->tab == TAB_EFFECTS) show_keys(&root, effects, self->draft);
    json_object_put(root.written);
    widget_end_scroll();
}
