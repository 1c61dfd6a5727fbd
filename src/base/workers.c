#include "base/workers.h"

#include "base/maths.h"
#include "base/memory.h"

#include <assert.h>
#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>
#include <unistd.h>

enum { MAX_THREADS = 32 };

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
    int thread_count, helping;
    job *open_job; ///< Null once every index has been taken.
    atomic_bool busy;
    bool closing;
};

static void drain(job *work) {
    for (size_t index = work->next++; index < work->count; index = work->next++) work->task(work->context, index);
}

static void *serve(void *argument) {
    workers *pool = argument;
    pthread_mutex_lock(&pool->lock);
    while (!pool->closing) {
        job *work = pool->open_job;
        if (!work) {
            pthread_cond_wait(&pool->posted, &pool->lock);
            continue;
        }
        pool->helping++;
        pthread_mutex_unlock(&pool->lock);
        drain(work);
        pthread_mutex_lock(&pool->lock);
        pool->open_job = NULL;
        if (--pool->helping == 0) pthread_cond_signal(&pool->finished);
    }
    pthread_mutex_unlock(&pool->lock);
    return NULL;
}

static int default_thread_count(void) {
    const char *asked = getenv("DIORAMA_THREADS");
    long count = asked ? strtol(asked, NULL, 10) : 0;
    if (count > 0) return count < MAX_THREADS ? (int)count : MAX_THREADS;
#ifdef __linux__
    cpu_set_t allowed; // A batch job is often given only some of the machine's cores.
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) return CPU_COUNT(&allowed);
#endif
    return (int)sysconf(_SC_NPROCESSORS_ONLN);
}

workers *workers_create(int threads) {
    workers *pool = NEW(workers);
    pthread_mutex_init(&pool->lock, NULL);
    pthread_cond_init(&pool->posted, NULL);
    pthread_cond_init(&pool->finished, NULL);
    int wanted = mini(threads > 0 ? threads : default_thread_count(), MAX_THREADS) - 1;
    while (pool->thread_count < wanted && pthread_create(&pool->threads[pool->thread_count], NULL, serve, pool) == 0)
        pool->thread_count++;
    return pool;
}

void workers_destroy(workers *pool) {
    if (!pool) return;
    assert(!pool->busy);
    pthread_mutex_lock(&pool->lock);
    pool->closing = true;
    pthread_cond_broadcast(&pool->posted);
    pthread_mutex_unlock(&pool->lock);
    for (int i = 0; i < pool->thread_count; i++) pthread_join(pool->threads[i], NULL);
    pthread_cond_destroy(&pool->finished);
    pthread_cond_destroy(&pool->posted);
    pthread_mutex_destroy(&pool->lock);
    free(pool);
}

void workers_run(workers *pool, size_t count, void (*task)(void *context, size_t index), void *context) {
    assert(task != NULL);
    job work = {.task = task, .context = context, .count = count};
    if (!pool || count < 2 || pool->thread_count == 0 || atomic_exchange(&pool->busy, true)) {
        drain(&work);
        return;
    }
    pthread_mutex_lock(&pool->lock);
    pool->open_job = &work;
    pthread_cond_broadcast(&pool->posted);
    pthread_mutex_unlock(&pool->lock);
    drain(&work);
    pthread_mutex_lock(&pool->lock);
    pool->open_job = NULL;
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
