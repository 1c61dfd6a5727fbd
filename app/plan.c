#include "plan.h"

#include "audio.h"
#include "output_name.h"
#include "video.h"

#include <assert.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static const double DEFAULT_VIDEO_SECONDS = 5;
/// Keeps the frame count of an absurd --fps within a long.
static const double MAX_DEFAULT_FRAMES = 1e9;

// Parts are runs of neighbours, so that a shard simulates no further than its own last frame.
static long shard_start(long count, long shard, long shards) { return (long)((long long)count * shard / shards); }

static void select_shard(render_plan *plan) {
    options *chosen = &plan->chosen;
    assert(chosen->shard >= 0 && chosen->shard < chosen->shards);
    if (!chosen->has_frames) {
        chosen->has_frames = plan->video || chosen->turntable;
        chosen->end_frame =
            chosen->has_frames ? lround(fmin(ceil(DEFAULT_VIDEO_SECONDS * chosen->fps), MAX_DEFAULT_FRAMES)) : 1;
    }
    plan->first_frame = chosen->first_frame;
    plan->end_frame = chosen->end_frame;
    plan->end_input = chosen->input_count;
    long frames = chosen->end_frame - chosen->first_frame;
    if (chosen->input_count > 1 && (frames == 1 || plan->video)) {
        plan->first_input = shard_start(chosen->input_count, chosen->shard, chosen->shards);
        plan->end_input = shard_start(chosen->input_count, chosen->shard + 1, chosen->shards);
    } else {
        plan->first_frame = chosen->first_frame + shard_start(frames, chosen->shard, chosen->shards);
        plan->end_frame = chosen->first_frame + shard_start(frames, chosen->shard + 1, chosen->shards);
    }
}

static bool check_frame_file(const options *chosen, int file, const char *pattern, dio_error *error) {
    if (file == LABELS_FILE ? strcasecmp(name_suffix(pattern), ".json") != 0 : !dio_image_can_save(file, pattern))
        return set_error(error, "%s: the name must end in %s", pattern,
                         file == LABELS_FILE         ? ".json"
                         : pattern == chosen->output ? ".png, .jpg, .webp, .exr, .npy, .mp4, .webm or .gif"
                         : file == DIO_CHANNEL_FLOW  ? ".npy or .exr"
                                                     : ".npy, .exr or .png");
    return chosen->end_frame - chosen->first_frame == 1 || name_has_frame(pattern) ||
           set_error(error, "%s: every frame would get this name; put {frame} or {frame:4} in it", pattern);
}

static bool check_files(const render_plan *plan, dio_error *error) {
    const options *chosen = &plan->chosen;
    bool any = plan->video || chosen->audio;
    for (int file = 0; file < FRAME_FILES; file++) {
        const char *pattern = plan->patterns[file];
        if (!pattern) continue;
        any = true;
        if (!check_frame_file(chosen, file, pattern, error)) return false;
        for (int other = 0; other < file; other++)
            if (plan->patterns[other] && strcmp(plan->patterns[other], pattern) == 0)
                return set_error(error, "%s: two outputs have this name", pattern);
    }
    if (plan->video && chosen->shards > 1 && chosen->input_count == 1 && !name_has_frame(plan->video))
        return set_error(error, "%s: every shard would get this name; put {frame} in it, for the shard's first",
                         plan->video);
    return any || set_error(error, "render needs an output: -o picture.png");
}

static int by_name(const void *a, const void *b, void *pattern) {
    file_name first = name_for(pattern, *(const char *const *)a, 0),
              second = name_for(pattern, *(const char *const *)b, 0);
    return strcmp(first.text, second.text);
}

static bool check_inputs_apart(const options *chosen, const char *pattern, dio_error *error) {
    size_t count = (size_t)chosen->input_count;
    const char **sorted = calloc(count, sizeof *sorted);
    if (!sorted) return set_error(error, "not enough memory");
    memcpy(sorted, chosen->input_list, count * sizeof *sorted);
    qsort_r(sorted, count, sizeof *sorted, by_name, (void *)pattern);
    bool ok = true;
    for (size_t i = 1; ok && i < count; i++)
        ok = by_name(&sorted[i - 1], &sorted[i], (void *)pattern) != 0 ||
             set_error(error, "%s: the inputs \"%s\" and \"%s\" would both get this name; %s", pattern, sorted[i - 1],
                       sorted[i], strstr(pattern, "{name}") ? "render them apart" : "put {name} in it");
    free(sorted);
    return ok;
}

int plan_render(const options *chosen, render_plan *plan) {
    if (!audio_prepare(chosen)) return EXIT_USAGE;
    *plan = (render_plan){.chosen = *chosen, .patterns[LABELS_FILE] = chosen->labels};
    for (int channel = 0; channel < CHANNELS; channel++) plan->patterns[channel] = chosen->truth[channel];
    if (is_video_name(chosen->output))
        plan->video = chosen->output;
    else if (chosen->output)
        plan->patterns[dio_image_can_save(DIO_CHANNEL_COLOR, chosen->output) ? DIO_CHANNEL_COLOR
                                                                             : DIO_CHANNEL_RADIANCE] = chosen->output;
    select_shard(plan);

    const char *all[FRAME_FILES + 2] = {plan->video, chosen->audio};
    memcpy(all + 2, plan->patterns, sizeof plan->patterns);
    dio_error error;
    bool ok = check_files(plan, &error) && (!plan->video || video_check_fps(plan->video, chosen->fps, &error));
    for (int i = 0; ok && i < FRAME_FILES + 2; i++) ok = !all[i] || check_inputs_apart(chosen, all[i], &error);
    if (!ok) {
        complain("%s", error.message);
        return EXIT_USAGE;
    }
    for (int i = 0; i < FRAME_FILES + 2; i++)
        if (all[i] && !name_check_folder(all[i], &error)) return fail_with(&error);
    return EXIT_DONE;
}
