#include "device/cpu/scheduler.h"

#include <stdatomic.h>
#include <string.h>

// A job's size, in triangles. With its limit on entries, the largest bounds the memory that waits for the rasteriser.
enum { MIN_JOB_COST = 1024, MAX_JOB_COST = 16384, CLUSTER_COST = 16, JOBS_PER_THREAD = 12, MAX_JOB_ENTRIES = 1 << 18 };
enum { SCRATCH_ALIGNMENT = 64, BAND_PIXELS = 8192 };

typedef struct round {
    scheduler *scheduler;
    binned_work work;
    atomic_int next_tile;
} round_of_work;

static draw_cursor next_cluster(const recording *recording, draw_cursor at) {
    const recorded_draw *draw = &recording->draws.items[at.draw];
    if (at.cluster + 1 < draw->cluster_count) return (draw_cursor){at.draw, at.instance, at.cluster + 1};
    return at.instance + 1 < draw->instance_count ? (draw_cursor){at.draw, at.instance + 1, 0}
                                                  : (draw_cursor){at.draw + 1, 0, 0};
}

static bool is_same_place(draw_cursor a, draw_cursor b) {
    return a.draw == b.draw && a.instance == b.instance && a.cluster == b.cluster;
}

// A counting sort, which keeps each tile's triangles in order.
static void sort_by_tile(bin_job *job, size_t tiles) {
    uint32_t *ends = RESERVE(job->ends, tiles), *sorted = RESERVE(job->sorted, job->entries.count + 1);
    memset(ends, 0, tiles * sizeof *ends);
    EACH(entry, job->entries) ends[entry->tile]++;
    for (uint32_t tile = 0, start = 0; tile < tiles; tile++) {
        const uint32_t count = ends[tile];
        ends[tile] = start;
        start += count;
    }
    EACH(entry, job->entries) sorted[ends[entry->tile]++] = entry->triangle;
}

static void run_bin_job(void *context, size_t index) {
    const round_of_work *round = context;
    const recording *recording = round->work.recording;
    bin_job job = round->scheduler->jobs[index]; // A copy, so that threads do not share a cache line.
    job.triangles.count = job.pieces.count = job.entries.count = 0;
    draw_cursor at = job.first;
    for (; !is_same_place(at, job.end) && job.entries.count < MAX_JOB_ENTRIES; at = next_cluster(recording, at))
        round->scheduler->kernels->bin_cluster(recording, &job, at);
    job.is_cut_short = !is_same_place(at, job.end);
    job.end = at;
    sort_by_tile(&job, (size_t)round->work.grid.columns * round->work.grid.rows);
    round->scheduler->jobs[index] = job;
}

static void run_tiles(void *context, size_t thread) {
    round_of_work *round = context;
    char *scratch = round->scheduler->scratch.items[thread];
    scratch += -(uintptr_t)scratch % SCRATCH_ALIGNMENT;
    for (int tile = round->next_tile++; tile < round->work.grid.columns * round->work.grid.rows;
         tile = round->next_tile++)
        round->scheduler->kernels->draw_tile(&round->work, tile, scratch);
}

static size_t job_cost(const recording *recording, int threads) {
    size_t total = 0;
    EACH(draw, recording->draws)
        total += (draw->primitive_count + (size_t)draw->cluster_count * CLUSTER_COST) * draw->instance_count;
    total /= (size_t)mini(threads * JOBS_PER_THREAD, MAX_BIN_JOBS - 1);
    return total < MIN_JOB_COST ? MIN_JOB_COST : total > MAX_JOB_COST ? MAX_JOB_COST : total;
}

// Returns how many jobs it has filled.
static int plan_jobs(scheduler *scheduler, const recording *recording, draw_cursor at, size_t cost) {
    int count = 0;
    for (; count < MAX_BIN_JOBS && at.draw < recording->draws.count; count++) {
        bin_job *job = &scheduler->jobs[count];
        job->number = (uint32_t)count;
        job->first = at;
        for (size_t taken = 0; taken < cost && at.draw < recording->draws.count; at = next_cluster(recording, at)) {
            const recorded_draw *draw = &recording->draws.items[at.draw];
            taken += draw->primitive_count / draw->cluster_count + CLUSTER_COST;
        }
        job->end = at;
    }
    return count;
}

void scheduler_flush(scheduler *scheduler, recording *recording) {
    const int threads = workers_thread_count(scheduler->workers);
    const size_t cost = job_cost(recording, threads);
    draw_cursor at = {0};
    while (at.draw < recording->draws.count || recording->clear_colors || recording->clear_depth) {
        while (scheduler->scratch.count < (size_t)threads)
            PUSH(scheduler->scratch, allocate(scheduler->kernels->scratch_size + SCRATCH_ALIGNMENT, 1));
        round_of_work round = {scheduler,
                               .work = {recording, tile_grid_over(recording->viewport), .jobs = scheduler->jobs}};
        const int planned = plan_jobs(scheduler, recording, at, cost);
        workers_run(scheduler->workers, (size_t)planned, run_bin_job, &round);
        // What follows a job that stopped early is binned again in the next round.
        for (bool has_gap = false; round.work.job_count < planned && !has_gap; round.work.job_count++) {
            at = scheduler->jobs[round.work.job_count].end;
            has_gap = scheduler->jobs[round.work.job_count].is_cut_short;
        }
        workers_run(scheduler->workers, (size_t)mini(threads, round.work.grid.columns * round.work.grid.rows),
                    run_tiles, &round);
        recording->clear_colors = recording->clear_depth = false;
    }
    recording->draws.count = recording->instances.count = 0;
}

typedef struct band_job {
    rectangle area;
    int rows;
    void (*task)(const void *context, rectangle band);
    const void *context;
} band_job;

static void run_band(void *context, size_t index) {
    const band_job *job = context;
    const int first = (int)index * job->rows;
    job->task(job->context, (rectangle){job->area.x, job->area.y + first, job->area.width,
                                        mini(job->rows, job->area.height - first)});
}

void scheduler_for_bands(const scheduler *scheduler, rectangle area, void (*task)(const void *context, rectangle band),
                         const void *context) {
    band_job job = {area, BAND_PIXELS / maxi(area.width, 1) + 1, task, context};
    workers_run(scheduler->workers, (size_t)((area.height + job.rows - 1) / job.rows), run_band, &job);
}

typedef struct fullscreen_job {
    const kernel_set *kernels;
    const recording *recording;
    const bound_shader *shader;
    const pipeline *pipeline;
} fullscreen_job;

static void draw_band(const void *context, rectangle band) {
    const fullscreen_job *job = context;
    job->kernels->draw_area(job->recording, job->shader, job->pipeline, band);
}

void scheduler_draw_fullscreen(scheduler *scheduler, const recording *recording, const bound_shader *shader,
                               const pipeline *pipeline) {
    scheduler_for_bands(scheduler, pipeline->scissor, draw_band,
                        &(fullscreen_job){scheduler->kernels, recording, shader, pipeline});
}

void scheduler_free(scheduler *scheduler) {
    for (bin_job *job = scheduler->jobs; job < scheduler->jobs + MAX_BIN_JOBS; job++) {
        free(job->triangles.items);
        free(job->pieces.items);
        free(job->entries.items);
        free(job->sorted.items);
        free(job->ends.items);
    }
    EACH(scratch, scheduler->scratch) free(*scratch);
    free(scheduler->scratch.items);
}
