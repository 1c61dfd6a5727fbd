#include "editor/inspector.h"

#include "editor/dialogs.h"
#include "editor/objects.h"

#include <stdio.h>

static bool are_of_one_type(workspace *work) {
    const outline *tree = workspace_outline(work);
    for (size_t i = 0; i < work->selected.count; i++)
        if (strcmp(outline_at(tree, work->selected.ids[i])->type, outline_at(tree, work->selected.active)->type) != 0)
            return false;
    return true;
}

static void show_notes(workspace *work, unsigned id) {
    const outline *tree = workspace_outline(work);
    const char *part = outline_at(tree, outline_includer(tree, id))->label;
    char note[256];
    snprintf(note, sizeof note, "%zu objects. A change goes to all of them.", work->selected.count);
    if (work->selected.count > 1) widget_text(note, true);
    if (!outline_at(tree, id)->in_part) return;
    snprintf(note, sizeof note, "In the part %s. %s", part,
             workspace_is_shipped(work, id) ? "A change copies it into the scene."
                                            : "A change holds for this scene only.");
    widget_text(note, true);
}

static bool show_object(const setting *definition, void *user) {
    editor *self = user;
    workspace *work = &self->work;
    const outline_node node = *outline_at(workspace_outline(work), definition->object);
    setting typed = *definition;
    typed.schema = workspace_definition(work, node.type);
    char text[512];
    snprintf(text, sizeof text, "%u", definition->object);
    widget_push_id(text);
    show_notes(work, definition->object);
    if (work->selected.count == 1) show_keys(definition, "name", &self->rows);
    show_keys(definition, "position rotation scale quaternion matrix", &self->rows);
    widget_separator();
    if (are_of_one_type(work)) {
        snprintf(text, sizeof text, "%s: %s", node.type, string_of(member_of(typed.schema, "description")));
        widget_text(text, true);
        show_rows(&typed, "", &self->rows);
        widget_separator();
    }
    show_groups(definition, object_groups, "type name position rotation scale quaternion matrix", &self->rows);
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
        if (definition) show_row(&each, &self->rows);
    }
}

void show_inspector(editor *self) {
    static const char *const tabs[TAB_COUNT] = {"Object", "Materials", "World", "Effects"};
    widget_segments(tabs, TAB_COUNT, &self->tab);
    widget_begin_scroll(tabs[self->tab], 0);
    setting root = setting_root(&self->work);
    json_object_get(root.written); // A row may replace the document, and the rows after it still read this one.
    if (self->tab == TAB_OBJECT && !with_object(&self->work, self->work.selected.active, show_object, self))
        widget_text("Click something in the picture or in the list, or use the Add menu. F1 lists the keys.", true);
    if (self->tab == TAB_MATERIALS) show_materials(self, &root);
    if (self->tab == TAB_WORLD) show_rows(&root, "version $schema materials post fog", &self->rows);
    if (self->tab == TAB_EFFECTS) show_keys(&root, "post fog", &self->rows);
    json_object_put(root.written);
    widget_end_scroll();
    if (self->rows.browsed) ask_for_key(self, self->rows.browsed);
    self->rows.browsed = NULL;
}
