#include "base/cores.h"

#include "base/maths.h"
#include "base/memory.h"

#include <limits.h>
#include <sched.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

enum { LINE_SIZE = 512 };

// Empty if the file cannot be read.
static const char *first_line(const char *folder, const char *name, char line[LINE_SIZE]) {
    char *path = format_text("%s/%s", folder, name);
    FILE *file = fopen(path, "re");
    if (!file || !fgets(line, LINE_SIZE, file)) line[0] = '\0';
    if (file) fclose(file);
    free(path);
    return line;
}

// Version 2 has the quota and its period in one file, and version 1 in two. Without a limit they say "max", or -1.
static int own_quota(const char *folder) {
    char line[LINE_SIZE], *rest = NULL;
    long quota = strtol(first_line(folder, "cpu.max", line), &rest, 10), period = strtol(rest, NULL, 10);
    if (!line[0]) {
        quota = strtol(first_line(folder, "cpu.cfs_quota_us", line), NULL, 10);
        period = strtol(first_line(folder, "cpu.cfs_period_us", line), NULL, 10);
    }
    return quota > 0 && period > 0 && quota / period < INT_MAX ? (int)((quota - 1) / period + 1) : 0;
}

static int tighter(int a, int b) { return a == 0 || b == 0 ? a + b : mini(a, b); }

int cgroup_quota(const char *root, const char *group) {
    char *folder = format_text("%s%s", root, group);
    int quota = own_quota(folder);
    for (char *slash = NULL; (slash = strrchr(folder + strlen(root), '/'));) {
        *slash = '\0';
        quota = tighter(quota, own_quota(folder));
    }
    free(folder);
    return quota;
}

static int process_quota(void) {
    FILE *groups = fopen("/proc/self/cgroup", "re");
    int quota = 0;
    for (char line[LINE_SIZE]; groups && fgets(line, sizeof line, groups);) {
        line[strcspn(line, "\n")] = '\0';
        const char *group = strchr(line, '/');
        if (group && strncmp(line, "0::", 3) == 0) quota = tighter(quota, cgroup_quota("/sys/fs/cgroup", group));
        if (group && (strstr(line, ":cpu,") || strstr(line, ":cpu:")))
            quota = tighter(quota, cgroup_quota("/sys/fs/cgroup/cpu", group));
    }
    if (groups) fclose(groups);
    return quota;
}

int usable_cores(void) {
    const char *asked = getenv("DIORAMA_THREADS");
    const long count = asked ? strtol(asked, NULL, 10) : 0;
    if (count > 0) return count < INT_MAX ? (int)count : INT_MAX;
    int cores = (int)sysconf(_SC_NPROCESSORS_ONLN);
#ifdef __linux__
    cpu_set_t allowed; // A batch job is often given only some of the machine's cores.
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) cores = CPU_COUNT(&allowed);
#endif
    return tighter(maxi(cores, 1), process_quota());
}
