#include "base/file.h"

#include "base/builtin_files.h"
#include "base/hash.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

static const long long MAX_FILE_SIZE = 8LL << 30;

const builtin_file *builtin_file_find(const char *path) {
    for (const builtin_file *file = builtin_files; file->path; file++)
        if (strcmp(file->path, path) == 0) return file;
    return NULL;
}

static const builtin_file *as_builtin(const char *path) {
    size_t length = strlen(BUILTIN_PREFIX);
    return strncmp(path, BUILTIN_PREFIX, length) == 0 ? builtin_file_find(path + length) : NULL;
}

static bool map_file(int descriptor, const char *path, file_data *file, report *report) {
    struct stat status;
    if (fstat(descriptor, &status) != 0) return FAIL(report, "%s: cannot read: %s", path, strerror(errno));
    if (status.st_size > MAX_FILE_SIZE)
        return FAIL(report, "%s: the file is larger than the limit of %lld GiB", path, MAX_FILE_SIZE >> 30);
    if (status.st_size == 0) return true;
    void *bytes = mmap(NULL, (size_t)status.st_size, PROT_READ, MAP_PRIVATE, descriptor, 0);
    if (bytes == MAP_FAILED) return FAIL(report, "%s: cannot read: %s", path, strerror(errno));
    *file = (file_data){bytes, (size_t)status.st_size, true, hash_mix(hash_mix(0, status.st_dev), status.st_ino)};
    return true;
}

// A clone that was made without Git LFS has pointer files in place of its large files.
static bool is_lfs_pointer(const file_data *file) {
    static const char start[] = "version https://git-lfs.";
    return file->size >= sizeof start && memcmp(file->bytes, start, sizeof start - 1) == 0;
}

static bool open_regular(const char *resolved, int flags, const char *path, file_data *file, report *report) {
    // Merely opening a device or a pipe can block or have effects.
    struct stat status;
    if (stat(resolved, &status) == 0 && !S_ISREG(status.st_mode))
        return FAIL(report, "%s: cannot read: it is %s", path,
                    S_ISDIR(status.st_mode) ? "a folder" : "not a regular file");
    int descriptor = open(resolved, O_RDONLY | O_CLOEXEC | O_NONBLOCK | flags);
    if (descriptor < 0) return FAIL(report, "%s: cannot read: %s", path, strerror(errno));
    bool ok = map_file(descriptor, path, file, report);
    close(descriptor);
    if (!ok || !is_lfs_pointer(file)) return ok;
    file_close(file);
    return FAIL(report, "%s: cannot read: it is only a Git LFS pointer; run \"git lfs pull\"", path);
}

static bool is_given(const file_access *files, const char *path) {
    return files && files->given.path && strcmp(files->given.path, path) == 0;
}

bool file_open(const file_access *files, const char *path, file_data *file, report *report) {
    *file = (file_data){.bytes = (const uint8_t *)""};
    const builtin_file *builtin = as_builtin(path);
    if (builtin) {
        *file = (file_data){.bytes = (const uint8_t *)builtin->text, .size = builtin->size};
        return true;
    }
    if (is_given(files, path)) {
        *file = (file_data){.bytes = files->given.bytes, .size = files->given.size};
        return true;
    }
    char *resolved = file_access_resolve(files, path);
    // One message for both causes, or an upload could learn which files the machine has.
    if (!resolved)
        return FAIL(report, "%s: cannot read: it is missing, or outside the folder that reading is confined to", path);
    file_log_note(files->log, path);
    bool ok = open_regular(resolved, files->root ? O_NOFOLLOW : 0, path, file, report);
    free(resolved);
    return ok;
}

void file_close(file_data *file) {
    if (file->mapped) munmap((void *)file->bytes, file->size);
    *file = (file_data){0};
}

void file_evict(const file_data *file, const void *start, size_t size) {
    size_t offset = (uintptr_t)start - (uintptr_t)file->bytes, lead = offset % (size_t)sysconf(_SC_PAGESIZE);
    if (file->mapped && offset < file->size && size <= file->size - offset)
        madvise((void *)(file->bytes + offset - lead), lead + size, MADV_DONTNEED);
}

bool file_exists(const char *path) {
    struct stat status;
    return as_builtin(path) || (stat(path, &status) == 0 && S_ISREG(status.st_mode));
}

bool file_readable(const file_access *files, const char *path) {
    return as_builtin(path) || is_given(files, path) || (file_access_allows(files, path) && file_exists(path));
}
