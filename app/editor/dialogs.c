// The questions that come before reading or writing a file, and before quitting.
#include "editor/objects.h"
#include "editor/saving.h"
#include "editor/state.h"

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
    box->edition++;
    box->needs_focus = true;
}

void ask_for_file(editor *self, file_purpose purpose) {
    const char *input = self->view->input, *name = input + folder_length(input), *dot = strrchr(name, '.');
    int kept = purpose == FOR_IMPORT ? folder_length(input) : dot ? (int)(dot - input) : (int)strlen(input);
    char path[PATH_SIZE];
    snprintf(path, sizeof path, "%.*s%s", kept, input,
             purpose == FOR_SAVING   ? ".json"
             : purpose == FOR_EXPORT ? ".glb"
                                     : "");
    self->dialog.asking = ASK_FILE;
    self->dialog.purpose = purpose;
    self->dialog.error[0] = '\0';
    offer_path(&self->dialog, path);
}

// A failure goes back to the file's name, with the error under it.
static void carry_out(editor *self) {
    dialog *box = &self->dialog;
    workspace *work = &self->work;
    bool ok = box->purpose == FOR_SAVING   ? save_scene(work, box->path)
              : box->purpose == FOR_EXPORT ? export_scene(work, box->path)
                                           : import_model(work, box->path, viewport_spot(self).raw);
    box->asking = ok ? ASK_NOTHING : ASK_FILE;
    if (!ok) {
        memcpy(box->error, work->message, sizeof box->error);
        work->message[0] = '\0';
        box->needs_focus = true;
    } else if (box->purpose == FOR_SAVING) {
        viewer_note_saved(self->view, box->path);
        self->view->quitting |= box->quits_after;
    }
}

void ask_to_save(editor *self) {
    dialog *box = &self->dialog;
    ask_for_file(self, FOR_SAVING);
    if (!*self->work.file) return;
    offer_path(box, self->work.file);
    if (file_has_comments(box->path))
        box->asking = ASK_COMMENTS;
    else
        carry_out(self);
}

static void accept_path(editor *self) {
    dialog *box = &self->dialog;
    struct stat found;
    char inside[PATH_SIZE + 1];
    snprintf(inside, sizeof inside, "%s%s", box->path, box->path[folder_length(box->path)] ? "/" : "");
    if (!*box->path || is_folder(box->path))
        offer_path(box, inside);
    else if (box->purpose != FOR_IMPORT && stat(box->path, &found) == 0)
        box->asking = ASK_OVERWRITE;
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
    char edition[16];
    snprintf(edition, sizeof edition, "%u", box->edition);
    widget_push_id(edition);
    bool entered = widget_name_box(box->path, sizeof box->path, box->needs_focus);
    widget_pop_id();
    box->needs_focus = false;
    if (*box->error) widget_alarm(box->error);
    if (widget_button(purposes[box->purpose].verb, true) || entered) accept_path(self);
}

static void ask_overwrite(editor *self) {
    widget_text(self->dialog.path, true);
    widget_text(file_has_comments(self->dialog.path) ? "This file exists. Its comments would be lost too."
                                                     : "This file exists.",
                false);
    if (widget_button("Replace it", true) || widget_key_pressed(WIDGET_KEY_ENTER)) carry_out(self);
}

static void ask_comments(editor *self) {
    widget_text(self->dialog.path, true);
    widget_text("This file has comments, and saving over it drops them.", false);
    if (widget_button("Save without them", true) || widget_key_pressed(WIDGET_KEY_ENTER)) carry_out(self);
    widget_same_line();
    if (widget_button("Save as...", true)) ask_for_file(self, FOR_SAVING);
}

static void ask_quit(editor *self) {
    widget_text("The scene has changes that are not saved.", false);
    if (widget_button("Save and quit", true) || widget_key_pressed(WIDGET_KEY_ENTER)) {
        self->dialog.quits_after = true;
        ask_to_save(self);
    }
    widget_same_line();
    self->view->quitting |= widget_button("Quit without saving", true);
}

void show_dialog(editor *self) {
    static const struct {
        const char *title;
        void (*show)(editor *self);
    } questions[] = {[ASK_FILE] = {NULL, ask_file},
                     [ASK_OVERWRITE] = {"Replace the file?", ask_overwrite},
                     [ASK_COMMENTS] = {"Drop the comments?", ask_comments},
                     [ASK_QUIT] = {"Save before quitting?", ask_quit}};
    dialog *box = &self->dialog;
    question asked = box->asking;
    void (*show)(editor *) = questions[asked].show;
    if (!show) {
        box->quits_after = false;
        return;
    }
    widget_begin_dialog(asked == ASK_FILE ? purposes[box->purpose].title : questions[asked].title);
    show(self);
    widget_same_line();
    if (widget_button("Cancel", true) || widget_key_pressed(WIDGET_KEY_ESCAPE)) box->asking = ASK_NOTHING;
    widget_end_dialog(box->asking != asked);
}
