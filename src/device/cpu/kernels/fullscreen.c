#include "device/cpu/kernels/fullscreen.h"

#include "device/cpu/kernels/output.h"

enum { MAX_GROUPS = 32 }; // Few enough to stay in the first-level cache.

typedef struct area_job {
    const recording *recording;
    const bound_shader *shader;
    const pipeline *pipeline;
    fragment_group groups[MAX_GROUPS];
    int count;
    /// Pixels that passed the alpha test, as x + (y << 16), waiting to fill whole groups.
    int32_t survivors[(2 * MAX_GROUPS + 1) * LANES];
    int survivor_count;
} area_job;

static void shade(area_job *job) {
    job->shader->program->shading->fragments(job->shader->inputs, NULL, job->groups, job->count);
    write_groups(job->recording, job->pipeline->blend, job->groups, job->count, LANES);
    job->count = 0;
}

static void shade_survivors(area_job *job) {
    for (int first = 0; first < job->survivor_count; first += LANES) {
        fragment_group *group = &job->groups[job->count++];
        group->mask = LANE_NUMBERS < job->survivor_count - first;
        const vint places =
            v_select_int(group->mask, load_int(job->survivors + first), splat_int(job->survivors[first]));
        group->x = v_to_float(places & 0xffff) + 0.5f;
        group->y = v_to_float(places >> 16) + 0.5f;
        group->is_run = false;
        if (job->count == MAX_GROUPS) shade(job);
    }
    shade(job);
    job->survivor_count = 0;
}

// A shader that discards is run in two steps, so that its costly part gets only lanes that are in use.
static void run_groups(area_job *job) {
    const cpu_stages *coverage = job->pipeline->alpha_test ? job->shader->program->coverage : NULL;
    if (!coverage) {
        shade(job);
        return;
    }
    coverage->fragments(job->shader->inputs, NULL, job->groups, job->count);
    for (const fragment_group *group = job->groups; group < job->groups + job->count; group++) {
        const unsigned kept = lane_bits(group->mask);
        store_int(job->survivors + job->survivor_count,
                  packed_lanes(kept) + ((int)group->x[0] + ((int)group->y[0] << 16)));
        job->survivor_count += __builtin_popcount(kept);
    }
    job->count = 0;
    if (job->survivor_count >= MAX_GROUPS * LANES) shade_survivors(job);
}

void draw_area(const recording *recording, const bound_shader *shader, const pipeline *pipeline, rectangle area) {
    area_job job;
    job.recording = recording;
    job.shader = shader;
    job.pipeline = pipeline;
    job.count = job.survivor_count = 0;
    const cpu_texture *depth = pipeline->depth == DEPTH_IGNORE ? NULL : recording->depth;
    const vint wants_cover = splat_bool(pipeline->depth == DEPTH_BEHIND);
    const int right = area.x + area.width;
    for (int y = area.y; y < area.y + area.height; y++) {
        const uint32_t *depths = depth ? texel_address(depth, 0, recording->layer, 0, y) : NULL;
        for (int x = area.x; x < right; x += LANES) {
            vint mask = LANE_NUMBERS < right - x;
            if (depths) mask &= (load_float(depths + x) > 0) == wants_cover;
            if (!v_any(mask)) continue;
            fragment_group *group = &job.groups[job.count++];
            group->x = v_to_float(LANE_NUMBERS + x) + 0.5f;
            group->y = splat_float((float)y + 0.5f);
            group->mask = mask;
            group->is_run = x + LANES <= right;
            if (job.count == MAX_GROUPS) run_groups(&job);
        }
    }
    run_groups(&job);
    shade_survivors(&job);
}
