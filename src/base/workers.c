#include "base/workers.h"

#include "base/clock.h"
#include "base/cores.h"
#include "base/maths.h"
#include "base/memory.h"

#include <assert.h>
#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>
#include <unistd.h>

enum { MAX_THREADS = 64 };
// A frame posts a hundred short jobs, and waking a thread takes longer than many of them. So a thread watches for this
// long before it sleeps.
static const double SPIN_MILLISECONDS = 0.2;

typedef struct job {
    void (*task)(void *context, size_t index);
    void *context;
    size_t count;
    atomic_size_t next;
} job;

struct workers {
    pthread_mutex_t lock;
    pthread_cond_t posted, finished;
    pthread_t threads[MAX_THREADS];
    int wanted, thread_count; ///< Without the caller.
    pid_t process;            ///< That has the threads.
    job *open_job;            ///< Null once every index has been taken.
    atomic_int has_work, helping;
    atomic_bool busy;
    bool closing;
};

static void drain(job *work) {
    for (size_t index = work->next++; index < work->count; index = work->next++) work->task(work->context, index);
}

static void spin_until(const atomic_int *value, int wanted) {
    for (double end = clock_milliseconds() + SPIN_MILLISECONDS; *value != wanted && clock_milliseconds() < end;)
        sched_yield();
}

static void *serve(void *argument) {
    workers *pool = argument;
    for (bool closing = false; !closing;) {
        spin_until(&pool->has_work, true);
        pthread_mutex_lock(&pool->lock);
        if (!pool->open_job && !pool->closing) pthread_cond_wait(&pool->posted, &pool->lock);
        job *work = pool->open_job;
        pool->helping += work != NULL;
        closing = pool->closing;
        pthread_mutex_unlock(&pool->lock);
        if (!work) continue;
        drain(work);
        pthread_mutex_lock(&pool->lock);
        pool->open_job = NULL;
        pool->has_work = false;
        if (--pool->helping == 0) pthread_cond_signal(&pool->finished);
        pthread_mutex_unlock(&pool->lock);
    }
    return NULL;
}

static void start_threads(workers *pool, int wanted) {
    *pool = (workers){.wanted = wanted, .process = getpid()};
    pthread_mutex_init(&pool->lock, NULL);
    pthread_cond_init(&pool->posted, NULL);
    pthread_cond_init(&pool->finished, NULL);
    while (pool->thread_count < wanted && pthread_create(&pool->threads[pool->thread_count], NULL, serve, pool) == 0)
        pool->thread_count++;
}

workers *workers_create(int threads) {
    workers *pool = NEW(workers);
    start_threads(pool, clampi(threads > 0 ? threads : usable_cores(), 1, MAX_THREADS) - 1);
    return pool;
}

void workers_destroy(workers *pool) {
    if (pool && pool->process == getpid()) {
        pthread_mutex_lock(&pool->lock);
        pool->closing = true;
        pool->has_work = true;
        pthread_cond_broadcast(&pool->posted);
        pthread_mutex_unlock(&pool->lock);
        for (int i = 0; i < pool->thread_count; i++) pthread_join(pool->threads[i], NULL);
        pthread_cond_destroy(&pool->finished);
        pthread_cond_destroy(&pool->posted);
        pthread_mutex_destroy(&pool->lock);
    }
    free(pool);
}

int workers_thread_count(const workers *pool) { return pool ? pool->wanted + 1 : 1; }

void workers_run(workers *pool, size_t count, void (*task)(void *context, size_t index), void *context) {
    assert(task != NULL);
    job work = {.task = task, .context = context, .count = count};
    if (pool && count > 1 && pool->process != getpid()) start_threads(pool, pool->wanted); // A fork leaves them behind.
    if (!pool || count < 2 || pool->thread_count == 0 || atomic_exchange(&pool->busy, true)) {
        drain(&work);
        return;
    }
    pthread_mutex_lock(&pool->lock);
    pool->open_job = &work;
    pool->has_work = true;
    pthread_cond_broadcast(&pool->posted);
    pthread_mutex_unlock(&pool->lock);
    drain(&work);
    spin_until(&pool->helping, 0);
    pthread_mutex_lock(&pool->lock);
    pool->open_job = NULL;
    pool->has_work = false;
    while (pool->helping > 0) pthread_cond_wait(&pool->finished, &pool->lock);
    pthread_mutex_unlock(&pool->lock);
    pool->busy = false;
}

enum { RANGE_SIZE = 1 << 16 };

typedef struct range_job {
    void (*task)(void *context, size_t first, size_t end);
    void *context;
    size_t count;
} range_job;

static void run_range(void *context, size_t index) {
    const range_job *work = context;
    size_t first = index * RANGE_SIZE;
    work->task(work->context, first, work->count - first < RANGE_SIZE ? work->count : first + RANGE_SIZE);
}

void workers_run_ranges(workers *pool, size_t count, void (*task)(void *context, size_t first, size_t end),
                        void *context) {
    workers_run(pool, (count + RANGE_SIZE - 1) / RANGE_SIZE, run_range, &(range_job){task, context, count});
}
