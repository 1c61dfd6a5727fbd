// Lists the shipped worlds, and copies one out of the library as text, so that its comments survive.
#include "api/api.h"

#include "base/builtin_files.h"
#include "base/file.h"
#include "base/path.h"

#include "scene/load/load.h"
#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static const char WORLDS[] = "worlds/", SCENE_FILE[] = "scene.json", SCHEMA_FILE[] = "scene.schema.json";

typedef struct copied_file {
    const builtin_file *source; ///< Null for the schema.
    char *name;                 ///< Within the new folder.
    char *text;
} copied_file;

typedef struct world_copy {
    char *home; ///< The world's own folder among the built-in files.
    ARRAY(copied_file) files;
} world_copy;

static bool starts_with(const char *text, const char *start) { return strncmp(text, start, strlen(start)) == 0; }

// Returns the file's name in the new folder. What the world takes from outside its own folder goes under shared/.
static const char *include_file(world_copy *copy, const builtin_file *source) {
    EACH(file, copy->files)
        if (file->source == source) return file->name;
    char *name = starts_with(source->path, copy->home) ? copy_text(source->path + strlen(copy->home))
                                                       : format_text("shared/%s", source->path + strlen(WORLDS));
    PUSH(copy->files, (copied_file){source, name, NULL});
    return name;
}

static const builtin_file *referred_file(const builtin_file *referrer, const char *reference, int length) {
    char *from = format_text(BUILTIN_PREFIX "%s", referrer->path), *name = format_text("%.*s", length, reference);
    char *path = path_has_suffix(name, "json") ? path_resolve(&any_file, from, name) : NULL;
    const builtin_file *found =
        path && starts_with(path, BUILTIN_PREFIX) ? builtin_file_find(path + strlen(BUILTIN_PREFIX)) : NULL;
    free(from);
    free(name);
    free(path);
    return found && starts_with(found->path, WORLDS) ? found : NULL;
}

static void append_reference(text_builder *text, const char *from, const char *to) {
    size_t shared = 0;
    for (size_t i = 0; from[i] && from[i] == to[i]; i++)
        if (from[i] == '/') shared = i + 1;
    text_append(text, "\"");
    for (const char *at = from + shared; *at; at++)
        if (*at == '/') text_append(text, "../");
    text_append(text, "%s\"", to + shared);
}

// The length of the string, the comment or else the one character at the start.
static int token_length(const char *at) {
    if (starts_with(at, "//")) return (int)strcspn(at, "\n");
    const char *comment_end = starts_with(at, "/*") ? strstr(at + 2, "*/") : NULL;
    if (comment_end) return (int)(comment_end + 2 - at);
    if (*at != '"') return 1;
    int length = 1;
    while (at[length] && at[length] != '"') length += at[length] == '\\' && at[length + 1] ? 2 : 1;
    return length + (at[length] != '\0');
}

// Includes the files that `file` refers to, and points at their copies.
static char *rewrite(world_copy *copy, copied_file file, bool needs_schema) {
    text_builder text = {0};
    for (const char *at = file.source->text; *at;) {
        int length = token_length(at);
        const builtin_file *part = *at == '"' && length > 2 ? referred_file(file.source, at + 1, length - 2) : NULL;
        if (part)
            append_reference(&text, file.name, include_file(copy, part));
        else
            text_append(&text, "%.*s", length, at);
        if (needs_schema && *at == '{') {
            text_append(&text, "\n  \"$schema\": \"%s\",", SCHEMA_FILE);
            needs_schema = false;
        }
        at += length;
    }
    return text.items;
}

static bool make_folders_to(char *path, report *report) {
    bool ok = true;
    for (char *slash = strchr(path + 1, '/'); ok && slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        ok = mkdir(path, 0777) == 0 || errno == EEXIST ||
             FAIL(report, "%s: cannot make the folder: %s", path, strerror(errno));
        *slash = '/';
    }
    return ok;
}

static bool write_files(const world_copy *copy, const char *folder, report *report) {
    ARRAY(char *) paths = {0};
    const char *separator = folder[strlen(folder) - 1] == '/' ? "" : "/";
    EACH(file, copy->files) PUSH(paths, format_text("%s%s%s", folder, separator, file->name));
    bool ok = true;
    struct stat unused;
    EACH(path, paths)
        ok = ok && (lstat(*path, &unused) != 0 || FAIL(report, "%s: it exists; choose a new folder", *path));
    size_t written = 0;
    while (ok && written < paths.count) {
        const char *text = copy->files.items[written].text;
        ok = make_folders_to(paths.items[written], report) &&
             file_write(paths.items[written], text, strlen(text), report);
        written += ok;
    }
    for (size_t i = 0; !ok && i < written; i++) unlink(paths.items[i]);
    EACH(path, paths) free(*path);
    free(paths.items);
    return ok;
}

static bool copy_world(world_copy *copy, const char *name, const char *folder, report *report) {
    char *path = format_text("%s%s", copy->home, SCENE_FILE);
    const builtin_file *first = builtin_file_find(path);
    free(path);
    if (!first) {
        char *names = shipped_world_names();
        report_error(report, "%s: no such shipped world; the worlds are %s", name, names);
        free(names);
        return false;
    }
    if (!*folder) return FAIL(report, "the folder's name is empty");
    include_file(copy, first);
    for (const builtin_file *file = builtin_files; file->path; file++) // Nothing refers to a recorded lap.
        if (starts_with(file->path, copy->home)) include_file(copy, file);
    for (size_t i = 0; i < copy->files.count; i++) {
        char *text = rewrite(copy, copy->files.items[i], i == 0);
        copy->files.items[i].text = text;
    }
    PUSH(copy->files, (copied_file){NULL, copy_text(SCHEMA_FILE), dio_schema()});
    return write_files(copy, folder, report);
}

bool dio_world_copy(const char *name, const char *folder, dio_error *error) {
    if (!GIVEN(name) || !GIVEN(folder)) return false;
    report report = {0};
    world_copy copy = {.home = format_text("%s%s/", WORLDS, name)};
    bool ok = copy_world(&copy, name, folder, &report);
    EACH(file, copy.files) {
        free(file->name);
        free(file->text);
    }
    free(copy.files.items);
    free(copy.home);
    return api_outcome(ok, &report, error);
}
