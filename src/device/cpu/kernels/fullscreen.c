#include "device/cpu/kernels/fullscreen.h"

#include "device/cpu/kernels/output.h"

enum { MAX_GROUPS = 32 }; // Few enough to stay in the first-level cache.
enum { Y_SHIFT = 14, SAMPLES_SHIFT = 28, COORDINATE_MASK = (1 << Y_SHIFT) - 1 };

typedef struct area_job {
    const recording *recording;
    const bound_shader *shader;
    const pipeline *pipeline;
    fragment_group groups[MAX_GROUPS];
    int count;
    /// Pixels that passed the alpha test, waiting to fill whole groups. Each word has x, y and the samples.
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
        group->x = v_to_float(places & COORDINATE_MASK) + 0.5f;
        group->y = v_to_float(places >> Y_SHIFT & COORDINATE_MASK) + 0.5f;
        group->samples = places >> SAMPLES_SHIFT & ALL_SAMPLES;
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
        const vint words = LANE_NUMBERS + ((int)group->x[0] + ((int)group->y[0] << Y_SHIFT)) +
                           (vint)((vuint)group->samples << SAMPLES_SHIFT);
        store_float(job->survivors + job->survivor_count, permuted((vfloat)words, packed_lanes(kept)));
        job->survivor_count += __builtin_popcount(kept);
    }
    job->count = 0;
    if (job->survivor_count >= MAX_GROUPS * LANES) shade_survivors(job);
}

// The samples that pass the depth test. `depths` is the first sample's.
INLINE vint passing_samples(const cpu_texture *target, const uint32_t *depths, vint wants_cover) {
    vint passed = ((load_float(depths) > 0) == wants_cover) & 1;
    for (int sample = 1; sample < target->samples; sample++)
        passed |=
            ((load_float(depths + (size_t)sample * target->width * target->height) > 0) == wants_cover) & 1 << sample;
    return passed;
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
            const vint samples = depths ? passing_samples(depth, depths + x, wants_cover) : splat_int(ALL_SAMPLES);
            const vint mask = (LANE_NUMBERS < right - x) & (samples != 0);
            if (!v_any(mask)) continue;
            fragment_group *group = &job.groups[job.count++];
            group->x = v_to_float(LANE_NUMBERS + x) + 0.5f;
            group->y = splat_float((float)y + 0.5f);
            group->mask = mask;
            group->samples = samples;
            group->is_run = x + LANES <= right;
            if (job.count == MAX_GROUPS) run_groups(&job);
        }
    }
    run_groups(&job);
    shade_survivors(&job);
}
