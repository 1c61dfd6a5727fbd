// A thread pool, with a parallel for over loops whose iterations are independent.
#pragma once

#include <stddef.h>

typedef struct workers workers;

/// `threads` counts the caller too. Zero means usable_cores(). In a forked child the pool starts its threads again.
workers *workers_create(int threads);
void workers_destroy(workers *pool);
/// 1 for a null pool.
int workers_thread_count(const workers *pool);

/// Calls `task` for every index below `count`, in any order, and returns when all are done.
/// With a null pool, or from inside a task, the calling thread does it all.
void workers_run(workers *pool, size_t count, void (*task)(void *context, size_t index), void *context);

/// workers_run for items that are too cheap to hand out singly. The ranges are the same with any number of threads.
void workers_run_ranges(workers *pool, size_t count, void (*task)(void *context, size_t first, size_t end),
                        void *context);
