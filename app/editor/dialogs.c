#include "editor/dialogs.h"

#include "editor/changes.h"
#include "editor/file_names.h"
#include "editor/objects.h"

#include <assert.h>
#include <stdio.h>
#include <unistd.h>

static const struct {
    const char *title, *verb, *hint;
} purposes[] = {
    [FOR_SAVING] = {"Save the scene as", "Save", "A .json file"},
    [FOR_EXPORT] = {"Export the geometry as it is now", "Export", "A .glb or .obj file"},
    [FOR_IMPORT] = {"Import a model", "Import", "A model file, or a scene file to use as a part"},
    [FOR_KEY] = {"Pick a file", "Pick", "A name or a path"},
};

void dialog_release(dialog *box) {
    browser_close(&box->files);
    setting_release(box->key);
    box->key = NULL;
}

static void offer_name(dialog *box, const char *name) {
    memmove(box->files.name, name, strnlen(name, PATH_SIZE - 1) + 1);
    box->revision++;
    box->needs_focus = true;
}

static void start_asking(dialog *box, file_purpose purpose, const file_type *type, const char *path) {
    box->asking = ASK_FILE;
    box->purpose = purpose;
    box->error[0] = '\0';
    box->warning = (overwrite_warning){0};
    browser_open(&box->files, type, path);
    offer_name(box, box->files.name);
}

void ask_for_file(editor *self, file_purpose purpose) {
    assert(purpose == FOR_SAVING || purpose == FOR_EXPORT);
    const char *input = self->host.input, *dot = strrchr(input + folder_length(input), '.');
    char path[PATH_SIZE];
    snprintf(path, sizeof path, "%.*s%s", dot ? (int)(dot - input) : (int)strlen(input), input,
             purpose == FOR_SAVING ? ".json" : ".glb");
    start_asking(&self->dialog, purpose, purpose == FOR_SAVING ? &scene_files : &export_files, path);
}

void ask_to_import(editor *self, destination place) {
    self->dialog.imported_to = place;
    start_asking(&self->dialog, FOR_IMPORT, &model_files, self->work.folder);
}

void ask_for_key(editor *self, setting *key) {
    dialog *box = &self->dialog;
    const char *type = outline_at(workspace_outline(&self->work), setting_owner_id(key))->type;
    const char *present = string_of(key->written), *folder = *box->files.folder ? box->files.folder : self->work.folder;
    char path[PATH_SIZE];
    snprintf(path, sizeof path, "%s", present ? file_names_find(self->work.file_names, key->key, present) : "");
    if (*path != '/') snprintf(path, sizeof path, "%s", folder);
    dialog_release(box);
    box->key = key;
    start_asking(box, FOR_KEY, file_type_for(type, key->key), path);
}

static bool use_path(workspace *work, const dialog *box) {
    switch (box->purpose) {
    case FOR_SAVING: return save_scene(work, box->path);
    case FOR_EXPORT: return export_scene(work, box->path);
    case FOR_IMPORT: return import_model(work, box->path, box->imported_to.parent, box->imported_to.position.raw);
    case FOR_KEY: break;
    }
    // A missing picture is only a warning to the scene.
    if (access(box->path, F_OK) != 0) return workspace_say(work, false, "%s: no such file", box->path);
    return setting_change_file(box->key, box->path);
}

// A failure goes back to the file's name, with the error under it.
static void carry_out(editor *self) {
    dialog *box = &self->dialog;
    workspace *work = &self->work;
    if ((box->purpose == FOR_SAVING && !may_save(work, box->path, &box->warning)) ||
        (box->purpose == FOR_EXPORT && !may_export(box->path, &box->warning))) {
        box->asking = ASK_OVERWRITE;
        return;
    }
    box->warning = (overwrite_warning){0};
    const bool ok = use_path(work, box);
    box->asking = ok ? ASK_NOTHING : ASK_FILE;
    if (!ok) {
        memcpy(box->error, work->message, sizeof box->error);
        work->message[0] = '\0';
        box->needs_focus = true;
    } else if (box->purpose == FOR_SAVING) {
        self->result.saved_as = work->file;
        self->result.quit |= box->quits_after;
        free(self->source);
        self->source = strdup(work->file);
    }
}

void ask_to_save(editor *self) {
    ask_for_file(self, FOR_SAVING);
    if (!*self->work.file) return;
    memcpy(self->dialog.path, self->work.file, PATH_SIZE);
    carry_out(self);
}

static void accept_name(editor *self) {
    dialog *box = &self->dialog;
    if (browser_enter(&box->files, box->files.name)) {
        offer_name(box, "");
        return;
    }
    browser_path(&box->files, box->path);
    if (box->purpose == FOR_SAVING && is_same_file(box->path, self->work.file))
        memcpy(box->path, self->work.file, PATH_SIZE);
    carry_out(self);
}

// Returns whether a file was double-clicked.
static bool show_folder(dialog *box) {
    browser *files = &box->files;
    json_object *entries = json_object_get(files->entries); // Entering a folder replaces them.
    bool accepted = false;
    widget_push_id(files->folder);
    widget_begin_scroll("files", 12 * widget_font_size());
    for (size_t i = 0; i < length_of(entries); i++) {
        const char *name = string_of(entry_of(entries, i));
        const int clicks = widget_list_entry(name, strcmp(name, files->name) == 0);
        if (clicks == 0) continue;
        const bool is_file = name[folder_length(name)] != '\0';
        if (is_file) offer_name(box, name);
        if (clicks == 2 && !is_file) browser_enter(files, name);
        accepted = clicks == 2 && is_file;
    }
    if (length_of(entries) == 0) widget_text("Nothing of this type is here.", true);
    widget_end_scroll();
    widget_pop_id();
    json_object_put(entries);
    return accepted;
}

static void ask_file(editor *self) {
    dialog *box = &self->dialog;
    browser *files = &box->files;
    if (widget_button("Up", strcmp(files->folder, "/") != 0)) browser_enter(files, "..");
    widget_same_line();
    widget_text(files->folder, false);
    bool accepted = show_folder(box), filters = !files->shows_all;
    char text[64];
    snprintf(text, sizeof text, "%s only", files->type->title);
    if (widget_switch(text, &filters)) {
        files->shows_all = !filters;
        browser_list(files);
    }
    snprintf(text, sizeof text, "%u", box->revision);
    widget_push_id(text);
    const bool takes_focus = box->needs_focus && !self->input.down[WIDGET_LEFT];
    accepted |= widget_name_box(files->name, sizeof files->name, purposes[box->purpose].hint, takes_focus);
    widget_pop_id();
    box->needs_focus &= !takes_focus;
    if (*box->error) widget_alarm(box->error);
    if (widget_button(purposes[box->purpose].verb, true) || accepted) accept_name(self);
}

static const struct {
    const char *title, *text, *consent;
} losses[] = {
    [LOSS_COMMENTS] = {"Drop the comments?", "This file has comments, and saving over it drops them.",
                       "Save without them"},
    [LOSS_CHANGES] = {"The file has changed on disk",
                      "Another program has changed this file. Saving over it loses those changes.", "Overwrite them"},
    [LOSS_FILE] = {"Replace the file?", "This file exists.", "Replace it"},
    [LOSS_OBJ_SIDECARS] = {"Replace the files?",
                           "A material library or textures of this name exist. The export replaces them too.",
                           "Replace them"},
};

static void ask_overwrite(editor *self) {
    const dialog *box = &self->dialog;
    overwrite_loss loss = box->warning.loss;
    assert(loss != LOSS_NOTHING);
    widget_text(box->path, true);
    widget_text(losses[loss].text, false);
    if (loss == LOSS_FILE && file_has_comments(box->path)) widget_text("Its comments would be lost too.", false);
    if (loss == LOSS_CHANGES) widget_text("To see them, cancel and press F5. Undo then brings back your edits.", false);
    if (box->warning.repeated) widget_alarm("It changed while this question was open, so nothing was written.");
    // Enter is pressed by habit, so it never agrees to lose what the user has not seen.
    bool entered = widget_key_pressed(WIDGET_KEY_ENTER), unseen = loss == LOSS_CHANGES || box->warning.repeated;
    if (widget_button(losses[loss].consent, true) || (entered && !unseen)) carry_out(self);
    widget_same_line();
    if (widget_button("Another name...", true) || (entered && unseen)) ask_for_file(self, box->purpose);
}

static void ask_quit(editor *self) {
    widget_text("The scene has changes that are not saved.", false);
    if (widget_button("Save and quit", true) || widget_key_pressed(WIDGET_KEY_ENTER)) {
        self->dialog.quits_after = true;
        ask_to_save(self);
    }
    widget_same_line();
    self->result.quit |= widget_button("Quit without saving", true);
}

void show_dialog(editor *self) {
    static void (*const show[])(editor *
                                self) = {[ASK_FILE] = ask_file, [ASK_OVERWRITE] = ask_overwrite, [ASK_QUIT] = ask_quit};
    dialog *box = &self->dialog;
    question asked = box->asking;
    overwrite_loss loss = box->warning.loss;
    if (asked == ASK_NOTHING) {
        box->quits_after = false;
        dialog_release(box);
        return;
    }
    widget_begin_dialog(asked == ASK_FILE        ? purposes[box->purpose].title
                        : asked == ASK_OVERWRITE ? losses[loss].title
                                                 : "Save before quitting?");
    show[asked](self);
    widget_same_line();
    if (widget_button("Cancel", true) || widget_key_pressed(WIDGET_KEY_ESCAPE)) box->asking = ASK_NOTHING;
    widget_end_dialog(box->asking != asked || box->warning.loss != loss);
}
