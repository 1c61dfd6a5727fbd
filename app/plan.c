#include "plan.h"

#include "audio.h"
#include "output_name.h"
#include "video.h"

#include <assert.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

static const double DEFAULT_VIDEO_SECONDS = 5;
/// Keeps the frame count of an absurd --fps within a long.
static const double MAX_DEFAULT_FRAMES = 1e9;

// Parts are runs of neighbours, so that a shard simulates no further than its own last frame.
static long long shard_start(long long count, long shard, long shards) {
    return count / shards * shard + count % shards * shard / shards;
}

static void select_shard(render_plan *plan) {
    options *chosen = &plan->chosen;
    assert(chosen->shard >= 0 && chosen->shard < chosen->shards);
    if (!chosen->has_frames) {
        chosen->has_frames = plan->video || chosen->turntable;
        chosen->end_frame =
            chosen->has_frames ? lround(fmin(ceil(DEFAULT_VIDEO_SECONDS * chosen->fps), MAX_DEFAULT_FRAMES)) : 1;
    }
    const long inputs = chosen->input_list.count;
    const long long first = (long long)chosen->first_frame * plan->views.count;
    const long long shots = (long long)(chosen->end_frame - chosen->first_frame) * plan->views.count;
    const bool by_input = inputs > 1 && (chosen->end_frame - chosen->first_frame == 1 || plan->video);
    plan->first_input = by_input ? (long)shard_start(inputs, chosen->shard, chosen->shards) : 0;
    plan->end_input = by_input ? (long)shard_start(inputs, chosen->shard + 1, chosen->shards) : inputs;
    plan->first_shot = first + (by_input ? 0 : shard_start(shots, chosen->shard, chosen->shards));
    plan->end_shot = first + (by_input ? shots : shard_start(shots, chosen->shard + 1, chosen->shards));
}

static bool check_format(const options *chosen, int file, const char *pattern, dio_error *error) {
    const file_name name = name_with_format(pattern, usual_format(file));
    if (file == LABELS_FILE ? strcasecmp(name_suffix(name.text), ".json") == 0 : dio_image_can_save(file, name.text))
        return true;
    return set_error(error, "%s: the name must end in %s", pattern,
                     file == LABELS_FILE         ? ".json"
                     : pattern == chosen->output ? ".png, .jpg, .webp, .exr, .npy, .mp4, .webm or .gif"
                     : file == DIO_CHANNEL_FLOW  ? ".npy or .exr"
                                                 : ".npy, .exr or .png");
}

static bool check_frame_file(const render_plan *plan, int file, const char *pattern, dio_error *error) {
    const options *chosen = &plan->chosen;
    const bool one_frame = chosen->end_frame - chosen->first_frame == 1, one_view = plan->views.count == 1;
    if (!check_format(chosen, file, pattern, error)) return false;
    if (name_is_standard_output(pattern)) {
        if (!one_frame || !one_view || chosen->input_list.count > 1)
            return set_error(error, "%s: standard output takes one input, one frame and one view", pattern);
        return file == LABELS_FILE || !isatty(STDOUT_FILENO) ||
               set_error(error, "%s: standard output is a terminal; send it to a file or a program", pattern);
    }
    if (!one_frame && !name_has_counter(pattern, "frame"))
        return set_error(error, "%s: every frame would get this name; put {frame} or {frame:4} in it", pattern);
    return one_view || name_has_counter(pattern, "view") ||
           set_error(error, "%s: every view would get this name; put {view} or {view:3} in it", pattern);
}

static bool is_same_output(const char *a, const char *b) {
    return strcmp(a, b) == 0 || (name_is_standard_output(a) && name_is_standard_output(b));
}

static bool check_files(const render_plan *plan, dio_error *error) {
    const options *chosen = &plan->chosen;
    bool any = plan->video || chosen->audio;
    for (int file = 0; file < FRAME_FILES; file++) {
        const char *pattern = plan->patterns[file];
        if (!pattern) continue;
        any = true;
        if (!check_frame_file(plan, file, pattern, error)) return false;
        for (int other = 0; other < file; other++)
            if (plan->patterns[other] && is_same_output(plan->patterns[other], pattern))
                return set_error(error, "%s: two outputs have this name", pattern);
    }
    if (plan->video && chosen->shards > 1 && chosen->input_list.count == 1 && !name_has_counter(plan->video, "frame"))
        return set_error(error, "%s: every shard would get this name; put {frame} in it, for the shard's first",
                         plan->video);
    if (chosen->views && (plan->video || chosen->turntable))
        return set_error(error, "--views draws images, and cannot go with %s", plan->video ? "a video" : "--turntable");
    return any || set_error(error, "render needs an output: -o picture.png");
}

static int by_name(const void *a, const void *b, void *pattern) {
    file_name first = name_for(pattern, a, 0, 0), second = name_for(pattern, b, 0, 0);
    return strcmp(first.text, second.text);
}

static const char *advice_for(const char *pattern) {
    if (strstr(pattern, "{path}")) return "put {folder} or {suffix} in it too, or render them apart";
    return strstr(pattern, "{name}") ? "put {path}, {folder} or {suffix} in it, or render them apart"
                                     : "put {name} in it";
}

static bool check_inputs_apart(const options *chosen, const char *pattern, dio_error *error) {
    size_t count = (size_t)chosen->input_list.count;
    input *sorted = calloc(count, sizeof *sorted);
    if (!sorted) return set_error(error, "not enough memory");
    memcpy(sorted, chosen->input_list.items, count * sizeof *sorted);
    qsort_r(sorted, count, sizeof *sorted, by_name, (void *)pattern);
    bool ok = true;
    for (size_t i = 1; ok && i < count; i++)
        ok = by_name(&sorted[i - 1], &sorted[i], (void *)pattern) != 0 ||
             set_error(error, "%s: the inputs \"%s\" and \"%s\" would both get this name; %s", pattern,
                       sorted[i - 1].path, sorted[i].path, advice_for(pattern));
    free(sorted);
    return ok;
}

void plan_free(render_plan *plan) { views_free(&plan->views); }

int plan_render(const options *chosen, render_plan *plan) {
    *plan = (render_plan){.chosen = *chosen, .patterns[LABELS_FILE] = chosen->labels};
    if (!audio_prepare(chosen)) return EXIT_USAGE;
    const int status = views_read(chosen, &plan->views);
    if (status != EXIT_DONE) return status;
    for (int channel = 0; channel < CHANNELS; channel++) plan->patterns[channel] = chosen->truth[channel];
    if (is_video_name(chosen->output))
        plan->video = chosen->output;
    else if (chosen->output)
        plan->patterns[dio_image_can_save(DIO_CHANNEL_COLOR, name_with_format(chosen->output, "png").text)
                           ? DIO_CHANNEL_COLOR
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
