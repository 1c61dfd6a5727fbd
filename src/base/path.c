#include "base/path.h"

#include "base/file.h"
#include "base/text.h"

#include <dirent.h>
#include <limits.h>
#include <string.h>
#include <unistd.h>

const char *path_name(const char *path) {
    const char *name = path;
    for (const char *at = path; *at; at++)
        if (*at == '/' || *at == '\\') name = at + 1;
    return name;
}

const char *path_suffix(const char *path) {
    const char *dot = strrchr(path_name(path), '.');
    return dot ? dot + 1 : "";
}

bool path_has_suffix(const char *path, const char *suffix) { return text_equal_any_case(path_suffix(path), suffix); }

// How `folder_path`, which is empty or ends with a slash, spells a name. To be freed; null if it has none like it.
static char *find_spelling(const char *folder_path, const char *name, const file_access *files) {
    char *itself = format_text("%s.", folder_path);
    DIR *folder = file_access_allows(files, itself) ? opendir(itself) : NULL;
    free(itself);
    if (!folder) return NULL;
    char *wanted = text_folded(name), *found = NULL;
    for (const struct dirent *entry = readdir(folder); entry; entry = readdir(folder)) {
        char *offered = text_is_ascii(entry->d_name, strlen(entry->d_name)) ? NULL : text_folded(entry->d_name);
        // Of several matches the first in byte order wins, since the listing's order is arbitrary.
        if (text_equal_any_case(offered ? offered : entry->d_name, wanted) &&
            (!found || strcmp(entry->d_name, found) < 0)) {
            free(found);
            found = copy_text(entry->d_name);
        }
        free(offered);
    }
    closedir(folder);
    free(wanted);
    return found;
}

// Gives `folder` and then the name as that folder spells it, to be freed, or null.
static char *step_down(const char *folder, const char *name, int length, const file_access *files) {
    char *path = format_text("%s%.*s", folder, length, name);
    if (access(path, F_OK) == 0) return path;
    char *spelling = find_spelling(folder, path + strlen(folder), files);
    free(path);
    path = spelling ? format_text("%s%s", folder, spelling) : NULL;
    free(spelling);
    return path;
}

static char *find_below(const char *folder, const char *relative, const file_access *files) {
    size_t length = strcspn(relative, "/");
    char *path = step_down(folder, relative, (int)length, files);
    while (path && relative[length]) {
        char *inside = format_text("%s/", path);
        free(path);
        relative += length + strspn(relative + length, "/");
        length = strcspn(relative, "/");
        path = step_down(inside, relative, (int)length, files);
        free(inside);
    }
    if (path && file_readable(files, path)) return path;
    free(path);
    return NULL;
}

// Built-in files have no file system to interpret "..".
static char *join_builtin(const char *folder, const char *reference) {
    size_t length = strlen(folder);
    for (; strncmp(reference, "../", 3) == 0 && length > strlen(BUILTIN_PREFIX); reference += 3)
        for (length--; folder[length - 1] != '/';) length--;
    return format_text("%.*s%s", (int)length, folder, reference);
}

static bool is_builtin(const char *path) { return strncmp(path, BUILTIN_PREFIX, strlen(BUILTIN_PREFIX)) == 0; }

// A backslash is a slash, unless it shields a space. JSON turns that of "maps\new.png" into a control character.
static char *with_slashes(const char *reference) {
    static const char controls[] = "\b\f\n\r\t", letters[] = "bfnrt";
    char *slashed = allocate(2 * strlen(reference) + 1, 1), *to = slashed;
    for (const char *at = reference; *at; at++) {
        const char *control = strchr(controls, *at);
        if (at[0] == '\\' && at[1] == ' ') continue;
        *to++ = control || *at == '\\' ? '/' : *at;
        if (control) *to++ = letters[control - controls];
    }
    return slashed;
}

static char *search(const char *folder, const char *reference, const file_access *files) {
    enum { MAX_SEARCH_DEPTH = 32 }; // A search's time grows with the cube of its depth.
    char *slashed = with_slashes(reference);
    int depth = 0;
    for (const char *at = slashed; *at; at++) depth += *at == '/';
    if (depth > MAX_SEARCH_DEPTH) {
        free(slashed);
        return NULL;
    }
    char *found = reference[0] == '/' ? find_below("/", slashed + 1, files) : NULL;
    // Only a path from another disk may lose its leading folders; "old/a.png" must not become "a.png".
    bool foreign = slashed[0] == '/' || slashed[0] == '~' || strstr(slashed, ":/") || strstr(slashed, "../");
    for (const char *tail = slashed; tail && !found;) {
        if (*tail != '/') found = find_below(folder, tail, files);
        tail = foreign ? strchr(tail, '/') : NULL;
        if (tail) tail++;
    }
    free(slashed);
    return found;
}

// Nothing in a file says which of Windows' code pages it is in, but the name of a file that exists does.
static char *search_code_pages(const char *folder, const char *reference, const file_access *files) {
    static const char *const code_pages[] = {"CP1250", "CP1251", "CP1253", "CP1254", "CP1255", "CP1256",   "CP1257",
                                             "CP874",  "CP932",  "GBK",    "CP949",  "BIG5",   "MACINTOSH"};
    char *name = text_to_utf8(reference, strlen(reference)), *found = NULL;
    for (size_t i = 0; !found && i < COUNT_OF(code_pages); i++) {
        char *reread = text_reread(name, code_pages[i]);
        if (reread) found = search(folder, reread, files);
        free(reread);
    }
    free(name);
    return found;
}

char *path_resolve(const file_access *files, const char *referrer, const char *reference) {
    const char *slash = strrchr(referrer, '/');
    char *folder = format_text("%.*s", slash ? (int)(slash + 1 - referrer) : 0, referrer);
    char *literal = reference[0] == '/' || is_builtin(reference) ? copy_text(reference)
                    : is_builtin(folder)                         ? join_builtin(folder, reference)
                                                                 : format_text("%s%s", folder, reference);
    size_t length = strlen(reference);
    bool is_lost = length < PATH_MAX && !file_readable(files, literal);
    char *found = is_lost ? search(folder, reference, files) : NULL;
    if (is_lost && !found && !text_is_ascii(reference, length)) found = search_code_pages(folder, reference, files);
    free(folder);
    if (!found) return literal;
    free(literal);
    return found;
}
