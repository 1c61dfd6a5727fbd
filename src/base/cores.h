// How many threads are worth starting.
#pragma once

/// DIORAMA_THREADS from the environment, or else as many as the process's affinity and its cgroups' quotas allow.
int usable_cores(void);

/// The least quota, in cores and rounded up, of `group` and its ancestors under `root`. 0 if there is none.
int cgroup_quota(const char *root, const char *group);
