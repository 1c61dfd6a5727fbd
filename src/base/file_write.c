// A file is written beside its place and then moved there. Where the system allows, it has no name until it is whole,
// so that a kill leaves nothing behind.
#include "base/file.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/// Each file without a name holds a descriptor, and a process may have as few as 256.
enum { MAX_UNNAMED = 128 };

typedef struct staged_file {
    char *target;
    char *temporary; ///< Null while the file has no name.
    int descriptor;  ///< Open while the file has no name; otherwise -1.
} staged_file;

static bool write_all(int descriptor, const uint8_t *bytes, size_t size) {
    while (size > 0) {
        ssize_t written = write(descriptor, bytes, size);
        if (written < 0 && errno == EINTR) continue;
        if (written < 0) return false;
        bytes += written;
        size -= (size_t)written;
    }
    return true;
}

static int folder_length(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? (int)(slash + 1 - path) : 0;
}

static void create_unnamed(staged_file *file) {
#ifdef O_TMPFILE
    char *folder = format_text("%.*s.", folder_length(file->target), file->target);
    if (access("/proc/self/fd", X_OK) == 0) file->descriptor = open(folder, O_WRONLY | O_TMPFILE | O_CLOEXEC, 0666);
    free(folder);
#else
    (void)file;
#endif
}

static bool link_unnamed(const staged_file *file, const char *name) {
    char source[32];
    snprintf(source, sizeof source, "/proc/self/fd/%d", file->descriptor);
    return linkat(AT_FDCWD, source, AT_FDCWD, name, AT_SYMLINK_FOLLOW) == 0;
}

// Names the open file, or creates one. Unlike mkstemp, this lets the umask choose the permissions.
static bool take_temporary_name(staged_file *file) {
    for (int attempt = 0;; attempt++) {
        char *name =
            format_text("%.*s.diorama-%ld-%d.tmp", folder_length(file->target), file->target, (long)getpid(), attempt);
        bool ok = file->descriptor >= 0
                      ? link_unnamed(file, name)
                      : (file->descriptor = open(name, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666)) >= 0;
        if (ok) {
            file->temporary = name;
            return true;
        }
        free(name);
        if (errno != EEXIST) return false;
    }
}

static bool cannot_write(const char *path, report *report) {
    return FAIL(report, "%s: cannot write: %s", path, strerror(errno));
}

static bool stage(const file_contents *contents, bool unnamed, staged_file *file, report *report) {
    *file = (staged_file){.target = realpath(contents->path, NULL), .descriptor = -1}; // A symbolic link stays a link.
    if (!file->target) file->target = copy_text(contents->path);
    struct stat old;
    bool replaces = stat(file->target, &old) == 0;
    if (replaces && !S_ISREG(old.st_mode))
        return FAIL(report, "%s: cannot write: it is %s", contents->path,
                    S_ISDIR(old.st_mode) ? "a folder" : "not a regular file");
    if (unnamed) create_unnamed(file);
    bool ok = (file->descriptor >= 0 || take_temporary_name(file)) &&
              write_all(file->descriptor, contents->bytes, contents->size);
    if (ok && replaces) fchmod(file->descriptor, old.st_mode & 0777);
    if (ok && file->temporary) { // A network file system may tell of a full disk only now.
        ok = close(file->descriptor) == 0;
        file->descriptor = -1;
    }
    return ok || cannot_write(contents->path, report);
}

static void discard(staged_file *file) {
    if (file->descriptor >= 0) close(file->descriptor);
    if (file->temporary) unlink(file->temporary);
    free(file->temporary);
    free(file->target);
}

// Only a rename can replace a file, so the new one has a temporary name for an instant.
static bool publish(const file_contents *contents, staged_file *file, report *report) {
    if (!file->temporary && link_unnamed(file, file->target)) return true;
    if (!file->temporary && !take_temporary_name(file)) { // Some file systems and sandboxes allow no links.
        discard(file);
        if (!stage(contents, false, file, report)) return false;
    }
    if (!file->temporary || rename(file->temporary, file->target) != 0) return cannot_write(contents->path, report);
    free(file->temporary);
    file->temporary = NULL;
    return true;
}

bool file_write_together(const file_contents *files, size_t count, report *report) {
    staged_file *staged = allocate(count, sizeof *staged);
    size_t begun = 0;
    bool ok = true;
    for (; ok && begun < count; begun++)
        ok = stage(&files[begun], count - begun <= MAX_UNNAMED, &staged[begun], report);
    for (size_t i = 0; ok && i < count; i++) ok = publish(&files[i], &staged[i], report);
    for (size_t i = 0; i < begun; i++) discard(&staged[i]);
    free(staged);
    return ok;
}

bool file_write(const char *path, const void *bytes, size_t size, report *report) {
    return file_write_together(&(file_contents){path, bytes, size}, 1, report);
}
