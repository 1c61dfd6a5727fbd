#include "draft.h"

#include "messages.h"
#include "output_name.h"

#include <assert.h>
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

static const char LOCK_NAME[] = "lock";

static atomic_int open_drafts, waiting_signal;

static void on_signal(int number) {
    waiting_signal = number;
    if (open_drafts == 0) raise(number);
}

void drafts_delay_signals(void) {
    static const int numbers[] = {SIGINT, SIGTERM, SIGHUP};
    const struct sigaction delay = {.sa_handler = on_signal, .sa_flags = SA_RESETHAND | SA_RESTART};
    for (size_t i = 0; i < sizeof numbers / sizeof *numbers; i++) {
        struct sigaction before;
        sigaction(numbers[i], NULL, &before);
        if (before.sa_handler != SIG_IGN) sigaction(numbers[i], &delay, NULL);
    }
}

bool drafts_interrupted(void) { return waiting_signal != 0; }

static bool choose_paths(draft *work, const char *name) {
    work->name = name;
    if (!realpath(name, work->target)) snprintf(work->target, PATH_MAX, "%s", name); // A symbolic link stays a link.
    const char *slash = strrchr(work->target, '/'), *file = slash ? slash + 1 : work->target;
    uint64_t hash = 14695981039346656037u; // FNV-1a. The name itself might leave no room to add to it.
    for (const char *each = file; *each; each++) hash = (hash ^ (uint8_t)*each) * 1099511628211u;
    int length = snprintf(work->folder, PATH_MAX, "%.*s.diorama-%016llx", (int)(file - work->target), work->target,
                          (unsigned long long)hash);
    snprintf(work->path, sizeof work->path, "%s/whole%.8s", work->folder, name_suffix(name));
    errno = ENAMETOOLONG;
    return length < PATH_MAX && strlen(name) < PATH_MAX;
}

// Anyone may have put something else under the folder's name.
static DIR *enter_folder(const draft *work) {
    int descriptor = open(work->folder, O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC);
    return descriptor < 0 ? NULL : fdopendir(descriptor);
}

static void remove_all_but_lock(DIR *folder) {
    for (const struct dirent *entry = readdir(folder); entry; entry = readdir(folder))
        if (strcmp(entry->d_name, LOCK_NAME) != 0) unlinkat(dirfd(folder), entry->d_name, 0);
}

// Fails with ENOENT if the lock's last holder removed the folder meanwhile.
static bool take_lock(draft *work, int how) {
    DIR *folder = enter_folder(work);
    if (!folder) return false;
    work->lock = openat(dirfd(folder), LOCK_NAME, O_RDWR | O_CREAT | O_NOFOLLOW | O_CLOEXEC, 0666);
    struct stat held, named;
    // Some cluster file systems have no locks, and must do without.
    bool ok = work->lock >= 0 && (flock(work->lock, how) == 0 || errno != EWOULDBLOCK) &&
              fstat(work->lock, &held) == 0 && fstatat(dirfd(folder), LOCK_NAME, &named, 0) == 0;
    int cause = ok ? ENOENT : errno;
    ok = ok && held.st_ino == named.st_ino;
    if (ok) remove_all_but_lock(folder);
    if (!ok && work->lock >= 0) close(work->lock);
    closedir(folder);
    errno = cause;
    return ok;
}

static void remove_folder(const draft *work) {
    DIR *folder = enter_folder(work);
    if (folder) {
        remove_all_but_lock(folder);
        unlinkat(dirfd(folder), LOCK_NAME, 0); // Last, since the next writer may start as soon as it is gone.
        closedir(folder);
    }
    close(work->lock);
    rmdir(work->folder);
}

static bool cannot_write(const char *name, dio_error *error) {
    return set_error(error, "%s: cannot write: %s", name, strerror(errno));
}

bool draft_open(draft *work, const char *name, dio_error *error) {
    struct stat status;
    if (stat(name, &status) == 0 && !S_ISREG(status.st_mode))
        return set_error(error, "%s: cannot write: it is %s", name,
                         S_ISDIR(status.st_mode) ? "a folder" : "not a regular file");
    if (!choose_paths(work, name)) return cannot_write(name, error);
    for (;;) {
        if (mkdir(work->folder, 0777) != 0 && errno != EEXIST) return cannot_write(name, error);
        if (take_lock(work, LOCK_EX)) break;
        if (errno != ENOENT) return cannot_write(name, error);
    }
    open_drafts++;
    return true;
}

// The user knows nothing of the draft's path.
static void name_the_output(const draft *work, dio_error *error) {
    dio_error before = *error;
    size_t length = strlen(work->path);
    if (strncmp(before.message, work->path, length) == 0) set_error(error, "%s%s", work->name, before.message + length);
}

bool draft_close(draft *work, bool ok, dio_error *error) {
    assert(open_drafts > 0);
    struct stat old;
    if (ok && stat(work->target, &old) == 0) chmod(work->path, old.st_mode & 0777);
    if (!ok) name_the_output(work, error);
    ok = ok && (rename(work->path, work->target) == 0 || cannot_write(work->name, error));
    remove_folder(work);
    if (--open_drafts == 0 && waiting_signal) raise(waiting_signal);
    return ok;
}

void draft_abandon_and_exit(draft *work) {
    assert(waiting_signal && open_drafts == 1);
    remove_folder(work);
    raise(waiting_signal);
    _exit(EXIT_FAILED);
}

bool draft_is_finished(const char *name) {
    struct stat status;
    if (stat(name, &status) != 0 || !S_ISREG(status.st_mode) || status.st_size == 0) return false;
    draft left;
    if (choose_paths(&left, name) && take_lock(&left, LOCK_EX | LOCK_NB)) remove_folder(&left);
    return true;
}
