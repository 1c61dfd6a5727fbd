#include "formats/assimp/isolation.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

// A child that waits forever uses no processor time, so the clock ends it too, though much later.
enum { CLOCK_SECONDS_PER_SECOND = 30 };

// 0 where the system does not tell.
static uint64_t address_space_used(void) {
    char pages[32] = {0};
    int descriptor = open("/proc/self/statm", O_RDONLY | O_CLOEXEC);
    if (descriptor < 0) return 0;
    bool known = read(descriptor, pages, sizeof pages - 1) > 0;
    close(descriptor);
    return known ? strtoull(pages, NULL, 10) * (uint64_t)sysconf(_SC_PAGESIZE) : 0;
}

static void lower_limit(int resource, rlim_t max) {
    struct rlimit limit;
    if (getrlimit(resource, &limit) != 0 || limit.rlim_cur <= max) return;
    limit.rlim_cur = max;
    setrlimit(resource, &limit);
}

static void restrict_child(allowance limits) {
    // The host program's handlers must not run in a copy of it.
    for (int number = 1; number < NSIG; number++) signal(number, SIG_DFL);
    sigset_t none;
    sigemptyset(&none);
    sigprocmask(SIG_SETMASK, &none, NULL);
    uint64_t used = address_space_used();
    if (used) lower_limit(RLIMIT_AS, used + limits.bytes);
    lower_limit(RLIMIT_CPU, limits.seconds);
    lower_limit(RLIMIT_CORE, 0);
    alarm(limits.seconds * CLOCK_SECONDS_PER_SECOND);
    close(STDOUT_FILENO);
    close(STDERR_FILENO);
}

// 0 if no signal ended it, or if the host program has collected it already.
static int await_signal(pid_t child) {
    int status = 0;
    while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
    }
    return WIFSIGNALED(status) ? WTERMSIG(status) : 0;
}

bool run_isolated(bool (*exchange)(conduit *pipe, void *context), void *context, allowance limits, report *report) {
    int ends[2];
    if (pipe(ends) != 0) return FAIL(report, "cannot start the reader: %s", strerror(errno));
    for (int i = 0; i < 2; i++) fcntl(ends[i], F_SETFD, FD_CLOEXEC);
    pid_t child = fork();
    if (child == 0) {
        close(ends[0]);
        conduit to_parent = {.stream = fdopen(fcntl(ends[1], F_DUPFD, STDERR_FILENO + 1), "wb"), .sending = true};
        restrict_child(limits);
        _exit(to_parent.stream && exchange(&to_parent, context) && fflush(to_parent.stream) == 0 ? 0 : 1);
    }
    conduit from_child = {.stream = child > 0 ? fdopen(ends[0], "rb") : NULL};
    int cause = errno;
    close(ends[1]);
    bool started = from_child.stream != NULL, ok = started && exchange(&from_child, context);
    if (started)
        fclose(from_child.stream);
    else
        close(ends[0]);
    int ending = child > 0 ? await_signal(child) : 0;
    if (!started) return FAIL(report, "cannot start the reader: %s", strerror(cause));
    if (!ok && (ending == SIGXCPU || ending == SIGALRM))
        return FAIL(report, "the file is damaged, or takes longer to read than the limit of %u s", limits.seconds);
    return ok || FAIL(report, "the file is damaged, or needs more memory than there is: its reader stopped");
}
