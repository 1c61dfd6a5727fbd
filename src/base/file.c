#include "base/file.h"

#include "base/builtin_files.h"
#include "base/file_log.h"
#include "base/hash.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

static const long long LARGEST_FILE = 8LL << 30;

const builtin_file *builtin_file_find(const char *path) {
    for (const builtin_file *file = builtin_files; file->path; file++)
        if (strcmp(file->path, path) == 0) return file;
    return NULL;
}

static const builtin_file *as_builtin(const char *path) {
    size_t length = strlen(BUILTIN_PREFIX);
    return strncmp(path, BUILTIN_PREFIX, length) == 0 ? builtin_file_find(path + length) : NULL;
}

char *confine_to(const char *folder, report *out) {
    char *inside = format_text("%s/.", folder), *real = realpath(*folder ? inside : "", NULL);
    if (!real) report_error(out, "%s: cannot confine reading to it: %s", folder, strerror(errno));
    free(inside);
    return real;
}

static bool holds(const char *folder, const char *real) {
    size_t length = strcmp(folder, "/") == 0 ? 0 : strlen(folder);
    return strncmp(real, folder, length) == 0 && (real[length] == '/' || !real[length]);
}

// A path that goes through another folder and back, as "/other/../upload/a.png", would tell whether that one exists.
static bool takes_detour(const char *confine, const char *path) {
    enum { MAX_TURNS = 16 };
    int turns = 0;
    for (const char *up = strstr(path + strspn(path, "./"), "/../"); up; up = strstr(up + strspn(up, "./"), "/../")) {
        char *before = format_text("%.*s", (int)(up - path), path), *real = realpath(before, NULL);
        bool on_the_way = real && (holds(confine, real) || holds(real, confine));
        free(before);
        free(real);
        if (!on_the_way || ++turns > MAX_TURNS) return true;
    }
    return false;
}

// The real path, to be freed. Null if it is missing or outside.
static char *find_within(const char *confine, const char *path) {
    char *real = realpath(path, NULL);
    if (real && holds(confine, real) && !takes_detour(confine, path)) return real;
    free(real);
    return NULL;
}

bool confine_allows(const char *confine, const char *path) {
    char *real = confine ? find_within(confine, path) : NULL;
    bool allowed = !confine || real;
    free(real);
    return allowed;
}

static bool map_file(int descriptor, const char *path, file_data *file, report *out) {
    struct stat status;
    if (fstat(descriptor, &status) != 0) return FAIL(out, "%s: cannot read: %s", path, strerror(errno));
    if (status.st_size > LARGEST_FILE)
        return FAIL(out, "%s: the file is larger than the limit of %lld GiB", path, LARGEST_FILE >> 30);
    if (status.st_size == 0) return true;
    void *bytes = mmap(NULL, (size_t)status.st_size, PROT_READ, MAP_PRIVATE, descriptor, 0);
    if (bytes == MAP_FAILED) return FAIL(out, "%s: cannot read: %s", path, strerror(errno));
    *file = (file_data){bytes, (size_t)status.st_size, true, hash_mix(hash_mix(0, status.st_dev), status.st_ino)};
    return true;
}

// A clone that was made without Git LFS has these in place of its large files.
static bool is_lfs_pointer(const file_data *file) {
    static const char start[] = "version https://git-lfs.";
    return file->size >= sizeof start && memcmp(file->bytes, start, sizeof start - 1) == 0;
}

static bool open_regular(const char *place, const char *path, file_data *file, report *out) {
    // Merely opening a device or a pipe can block or have effects.
    struct stat status;
    if (stat(place, &status) == 0 && !S_ISREG(status.st_mode))
        return FAIL(out, "%s: cannot read: it is %s", path,
                    S_ISDIR(status.st_mode) ? "a folder" : "not a regular file");
    int descriptor = open(place, O_RDONLY | O_CLOEXEC | O_NONBLOCK | (out->confine ? O_NOFOLLOW : 0));
    if (descriptor < 0) return FAIL(out, "%s: cannot read: %s", path, strerror(errno));
    bool ok = map_file(descriptor, path, file, out);
    close(descriptor);
    if (!ok || !is_lfs_pointer(file)) return ok;
    file_close(file);
    return FAIL(out, "%s: cannot read: it is only a Git LFS pointer; run \"git lfs pull\"", path);
}

bool file_open(const char *path, file_data *file, report *out) {
    *file = (file_data){.bytes = (const uint8_t *)""};
    const builtin_file *builtin = as_builtin(path);
    if (builtin) {
        *file = (file_data){.bytes = (const uint8_t *)builtin->text, .size = builtin->size};
        return true;
    }
    if (confine_allows(out->confine, path)) file_log_note(out->opened, path);
    if (!out->confine) return open_regular(path, path, file, out);
    // One message for both causes, or an upload could learn which files the machine has.
    char *real = find_within(out->confine, path);
    bool ok =
        real ? open_regular(real, path, file, out)
             : FAIL(out, "%s: cannot read: it is missing, or outside the folder that reading is confined to", path);
    free(real);
    return ok;
}

void file_close(file_data *file) {
    if (file->mapped) munmap((void *)file->bytes, file->size);
    *file = (file_data){0};
}

bool file_exists(const char *path) {
    struct stat status;
    return as_builtin(path) || (stat(path, &status) == 0 && S_ISREG(status.st_mode));
}

bool file_readable(const char *path, const char *confine) {
    return as_builtin(path) || (confine_allows(confine, path) && file_exists(path));
}
