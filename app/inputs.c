#include "inputs.h"

#include <dirent.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

static const size_t MAX_STANDARD_INPUT = (size_t)1 << 31;

static bool add_path(input_list *list, const char *path, size_t own_start, dio_error *error) {
    if (list->count == list->capacity) {
        input *grown = realloc(list->items, (size_t)(2 * list->capacity + 1) * sizeof *grown);
        if (!grown) return set_error(error, "not enough memory");
        list->items = grown;
        list->capacity = 2 * list->capacity + 1;
    }
    list->items[list->count] = (input){strdup(path), own_start};
    if (!list->items[list->count].path) return set_error(error, "not enough memory");
    list->count++;
    return true;
}

static int is_shown(const struct dirent *entry) { return entry->d_name[0] != '.'; }

// Not by the locale's rules, so that every shard finds the same order.
static int by_bytes(const struct dirent **a, const struct dirent **b) { return strcmp((*a)->d_name, (*b)->d_name); }

static bool add_folder(input_list *list, const char *folder, size_t own_start, dio_error *error);

// A link to a folder is not followed, since it could lead round in a circle.
static bool add_entry(input_list *list, const char *folder, const char *name, size_t own_start, dio_error *error) {
    char *path = NULL;
    if (asprintf(&path, "%s%s%s", folder, folder[strlen(folder) - 1] == '/' ? "" : "/", name) < 0)
        return set_error(error, "not enough memory");
    struct stat status;
    bool ok = true;
    if (lstat(path, &status) == 0 && S_ISDIR(status.st_mode))
        ok = add_folder(list, path, own_start, error);
    else if (dio_is_model_name(name) || strcmp(name, "scene.json") == 0)
        ok = add_path(list, path, own_start, error);
    free(path);
    return ok;
}

static bool add_folder(input_list *list, const char *folder, size_t own_start, dio_error *error) {
    struct dirent **entries = NULL;
    const int count = scandir(folder, &entries, is_shown, by_bytes);
    if (count < 0) return set_error(error, "%s: cannot read the folder: %s", folder, strerror(errno));
    bool ok = true;
    for (int i = 0; i < count; i++) {
        ok = ok && add_entry(list, folder, entries[i]->d_name, own_start, error);
        free(entries[i]);
    }
    free((void *)entries);
    return ok;
}

bool inputs_add(input_list *list, const char *word, bool opens_folders, dio_error *error) {
    struct stat status;
    // A shipped world's name means that world, even beside a folder that it was copied to.
    const bool is_name = strcmp(word, STANDARD_INPUT) == 0 || (!strpbrk(word, "./") && dio_world_exists(word));
    if (!opens_folders || is_name || stat(word, &status) != 0 || !S_ISDIR(status.st_mode))
        return add_path(list, word, 0, error);
    const long before = list->count;
    list->has_folder = true;
    if (!add_folder(list, word, strlen(word) + (word[strlen(word) - 1] != '/'), error)) return false;
    return list->count > before || set_error(error, "%s: the folder holds no model and no scene.json", word);
}

void inputs_free(input_list *list) {
    for (long i = 0; i < list->count; i++) free(list->items[i].path);
    free(list->items);
}

const void *standard_input_bytes(size_t *size, dio_error *error) {
    static char *bytes;
    static size_t count, capacity;
    while (!feof(stdin)) {
        if (count == capacity) {
            const size_t wanted = capacity ? 2 * capacity : 1 << 16;
            char *grown = wanted <= MAX_STANDARD_INPUT ? realloc(bytes, wanted) : NULL;
            if (!grown) {
                set_error(error, "standard input: past the limit of 2 GiB, or of memory; give a file instead");
                return NULL;
            }
            bytes = grown;
            capacity = wanted;
        }
        count += fread(bytes + count, 1, capacity - count, stdin);
        if (ferror(stdin)) {
            set_error(error, "standard input: cannot read: %s", strerror(errno));
            return NULL;
        }
    }
    *size = count;
    return bytes;
}
