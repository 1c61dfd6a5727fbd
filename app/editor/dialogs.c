#include "editor/dialogs.h"

#include "editor/objects.h"
#include "editor/viewport.h"

#include <assert.h>
#include <dirent.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>

static const struct {
    const char *title, *verb, *advice;
} purposes[] = {
    [FOR_SAVING] = {"Save the scene as", "Save", "A .json file"},
    [FOR_EXPORT] = {"Export", "Export", "A .glb or .obj file, with the geometry as it is now"},
    [FOR_IMPORT] = {"Import a model", "Import", "A model file, or a scene file to use as a part"},
};

static bool is_folder(const char *path) {
    struct stat found;
    return stat(path, &found) == 0 && S_ISDIR(found.st_mode);
}

static void offer_path(dialog *box, const char *path) {
    snprintf(box->path, sizeof box->path, "%.*s", PATH_SIZE - 1, path);
    box->revision++;
    box->needs_focus = true;
}

void ask_for_file(editor *self, file_purpose purpose) {
    const char *input = self->host.input, *name = input + folder_length(input), *dot = strrchr(name, '.');
    int kept = purpose == FOR_IMPORT ? folder_length(input) : dot ? (int)(dot - input) : (int)strlen(input);
    char path[PATH_SIZE];
    snprintf(path, sizeof path, "%.*s%s", kept, input,
             purpose == FOR_SAVING   ? ".json"
             : purpose == FOR_EXPORT ? ".glb"
                                     : "");
    self->dialog.asking = ASK_FILE;
    self->dialog.purpose = purpose;
    self->dialog.error[0] = '\0';
    self->dialog.warning = (overwrite_warning){0};
    offer_path(&self->dialog, path);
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
    bool ok = box->purpose == FOR_SAVING   ? save_scene(work, box->path)
              : box->purpose == FOR_EXPORT ? export_scene(work, box->path)
                                           : import_model(work, box->path, viewport_spot(self).raw);
    box->asking = ok ? ASK_NOTHING : ASK_FILE;
    if (!ok) {
        memcpy(box->error, work->message, sizeof box->error);
        work->message[0] = '\0';
        box->needs_focus = true;
    } else if (box->purpose == FOR_SAVING) {
        self->result.saved_as = work->file;
        self->result.quit |= box->quits_after;
        if (self->input && strcmp(self->input, work->file) == 0) return;
        // Opening the first file again must start a new workspace, or it would be saved over this one.
        free(self->input);
        self->input = NULL;
    }
}

void ask_to_save(editor *self) {
    dialog *box = &self->dialog;
    ask_for_file(self, FOR_SAVING);
    if (!*self->work.file) return;
    offer_path(box, self->work.file);
    carry_out(self);
}

static void accept_path(editor *self) {
    dialog *box = &self->dialog;
    char inside[PATH_SIZE + 1];
    snprintf(inside, sizeof inside, "%s%s", box->path, box->path[folder_length(box->path)] ? "/" : "");
    if (!*box->path || is_folder(box->path))
        offer_path(box, inside);
    else
        carry_out(self);
}

static int is_listed(const struct dirent *entry) { return entry->d_name[0] != '.' || strcmp(entry->d_name, "..") == 0; }

static void show_folder(dialog *box) {
    char folder[PATH_SIZE + 1], path[2 * PATH_SIZE + 512], label[300];
    int length = folder_length(box->path);
    snprintf(folder, sizeof folder, "%.*s.", length, box->path);
    struct dirent **entries = NULL;
    int count = scandir(folder, &entries, is_listed, alphasort);
    widget_begin_scroll("files", 12 * widget_font_size());
    for (int i = 0; i < count; i++) {
        snprintf(path, sizeof path, "%.*s%s", length, folder, entries[i]->d_name);
        bool opens = entries[i]->d_type != DT_REG && is_folder(path);
        snprintf(label, sizeof label, "%s%s", entries[i]->d_name, opens ? "/" : "");
        if (widget_selectable(label)) { // A name to write to comes along into another folder.
            snprintf(path, sizeof path, "%.*s%s%s", length, folder, label,
                     opens && box->purpose != FOR_IMPORT ? box->path + folder_length(box->path) : "");
            offer_path(box, path);
        }
        free(entries[i]);
    }
    widget_end_scroll();
    free(entries);
}

static void ask_file(editor *self) {
    dialog *box = &self->dialog;
    widget_text(purposes[box->purpose].advice, true);
    show_folder(box);
    char revision[16];
    snprintf(revision, sizeof revision, "%u", box->revision);
    widget_push_id(revision);
    bool entered = widget_name_box(box->path, sizeof box->path, box->needs_focus);
    widget_pop_id();
    box->needs_focus = false;
    if (*box->error) widget_alarm(box->error);
    if (widget_button(purposes[box->purpose].verb, true) || entered) accept_path(self);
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
    if (loss == LOSS_CHANGES && self->input) // Otherwise a reload starts a new history.
        widget_text("To see them, cancel and press F5. Undo then brings back your edits.", false);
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
