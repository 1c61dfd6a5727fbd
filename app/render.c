// diorama render
#include "audio.h"
#include "commands.h"
#include "progress.h"
#include "stage.h"
#include "writer.h"

/// The work on one input.
typedef struct job {
    const render_plan *plan;
    const input *source;
    options chosen; ///< The plan's, with this input.
    stage *opened;  ///< Its renderer serves every input.
    /// For optical flow: the same scene, a frame later. One scene would have to simulate from 0 to come back.
    dio_scene *ahead;
    progress *bar;
    dio_turntable turning;
    video *video;
} job;

typedef struct shot {
    long frame, view;
} shot;

static shot shot_at(const render_plan *plan, long long number) {
    return (shot){(long)(number / plan->views.count), (long)(number % plan->views.count)};
}

// Gives the output's name, and returns whether it is still to be written.
static bool claim_output(const job *work, const char *pattern, shot taken, file_name *name) {
    name->text[0] = 0;
    if (!pattern) return false;
    file_name wanted = name_for(pattern, work->source, taken.frame, taken.view);
    if (work->chosen.skip_existing && !name_is_standard_output(pattern) && draft_is_finished(wanted.text)) return false;
    *name = wanted;
    return true;
}

static bool claim_shot(const job *work, shot taken, drawn_frame *drawn) {
    *drawn = (drawn_frame){.video = work->video};
    bool any = work->video != NULL;
    for (int file = 0; file < FRAME_FILES; file++)
        any |= claim_output(work, work->plan->patterns[file], taken, &drawn->names[file]);
    return any;
}

static void plan_cameras(job *work) {
    options *chosen = &work->chosen;
    dio_scene *scene = work->opened->scene;
    const dio_intrinsics calibrated = dio_scene_camera(scene, 1).intrinsics;
    if (calibrated.width > 0 && !chosen->has_size) {
        chosen->width = calibrated.width;
        chosen->height = calibrated.height;
    }
    const float aspect = (float)chosen->width / (float)chosen->height;
    if (chosen->turntable || chosen->views) work->turning = dio_turntable_plan(scene, aspect);
}

// Loads on first need, so that an input whose outputs all exist costs nothing.
static bool load(job *work) {
    stage *opened = work->opened;
    if (opened->scene) return true;
    if (opened->renderer)
        opened->scene = load_scene(&work->chosen);
    else if (!stage_open(&work->chosen, opened))
        *opened = (stage){0};
    if (!opened->scene) return false;
    plan_cameras(work);
    if (!work->plan->patterns[DIO_CHANNEL_FLOW]) return true;
    work->chosen.has_warned = true;
    work->ahead = load_scene(&work->chosen);
    return work->ahead != NULL;
}

// Takes the scene to the shot's time. A view may also change the size in `chosen`.
static bool set_up_shot(const job *work, dio_scene *scene, shot taken, options *chosen, dio_camera *camera,
                        dio_error *error) {
    if (!dio_scene_set_time(scene, frame_time(chosen, taken.frame), error)) return false;
    const double turns =
        (double)(taken.frame - chosen->first_frame) / (double)(chosen->end_frame - chosen->first_frame);
    *camera = chosen->turntable ? dio_turntable_camera(&work->turning, scene, turns)
                                : dio_scene_camera(scene, (float)chosen->width / (float)chosen->height);
    if (chosen->views) views_aim(&work->plan->views, &work->turning, taken.view, chosen, camera);
    return true;
}

static bool show_progress(float fraction, void *bar) {
    progress_within_frame(bar, fraction);
    return !drafts_interrupted();
}

static bool draw(const job *work, shot taken, drawn_frame *drawn, dio_error *error) {
    options chosen = work->chosen;
    dio_scene *scene = work->opened->scene;
    dio_camera camera, next_camera;
    if (!set_up_shot(work, scene, taken, &chosen, &camera, error)) return false;
    if (work->ahead &&
        !set_up_shot(work, work->ahead, (shot){taken.frame + 1, taken.view}, &chosen, &next_camera, error))
        return false;
    const bool moves_camera = chosen.turntable || chosen.views;
    const dio_render_options request = {.width = chosen.width,
                                        .height = chosen.height,
                                        .quality = chosen.quality,
                                        .user = work->bar,
                                        .camera = moves_camera ? &camera : NULL,
                                        .next_scene = work->ahead,
                                        .next_camera = moves_camera && work->ahead ? &next_camera : NULL,
                                        .frame = taken.frame,
                                        .on_progress = show_progress};
    dio_target targets[CHANNELS];
    size_t count = 0;
    for (int channel = 0; channel < CHANNELS; channel++) {
        if (!drawn->names[channel].text[0] && !(channel == DIO_CHANNEL_COLOR && drawn->video)) continue;
        drawn->images[channel] = dio_image_create(request.width, request.height, channel, error);
        if (!drawn->images[channel]) return false;
        targets[count++] = dio_image_target(drawn->images[channel]);
    }
    char **labels = drawn->names[LABELS_FILE].text[0] ? &drawn->labels : NULL;
    return dio_render_into(work->opened->renderer, scene, &request, targets, count, labels, error);
}

// The functions from here on print their failures.

static bool draw_and_hand_over(job *work, shot taken, drawn_frame *drawn, writer *writer) {
    if (!load(work)) return false;
    dio_error error;
    if (!draw(work, taken, drawn, &error)) {
        drawn_frame_free(drawn);
        if (!drafts_interrupted()) complain("%s", error.message);
        return false;
    }
    for (int file = 0; file < FRAME_FILES; file++)
        if (drawn->names[file].text[0]) name_make_folders(work->plan->patterns[file], drawn->names[file].text);
    progress_step(work->bar);
    return writer_take(writer, drawn);
}

static bool render_frames(job *work) {
    writer writer = {0};
    bool ok = true;
    for (long long number = work->plan->first_shot; ok && number < work->plan->end_shot; number++) {
        const shot taken = shot_at(work->plan, number);
        drawn_frame drawn;
        if (claim_shot(work, taken, &drawn))
            ok = !drafts_interrupted() && draw_and_hand_over(work, taken, &drawn, &writer);
        else
            work->bar->done++;
    }
    return writer_wait(&writer) && ok;
}

static bool render_video(job *work, const char *name) {
    if (!load(work)) return false;
    const render_plan *plan = work->plan;
    name_make_folders(plan->video, name);
    video video;
    dio_error error = {""};
    bool complete = false;
    bool ok = video_open(&video, name, &work->chosen, work->opened->scene, (long)plan->first_shot, (long)plan->end_shot,
                         &error);
    if (ok) {
        work->video = &video;
        complete = render_frames(work);
        work->video = NULL;
        ok = video_close(&video, complete, &error);
    }
    if (!ok) complain("%s", error.message);
    return ok && complete;
}

// It spans all the frames, whichever shard writes it.
static bool render_sound(job *work, const char *name) {
    options recording = work->chosen;
    recording.audio = name;
    name_make_folders(work->chosen.audio, name);
    if (audio_is_only_output(&recording) && !recording.labels) return audio_render_alone(&recording) == EXIT_DONE;
    if (!load(work)) return false;
    dio_error error;
    bool ok = audio_write(&recording, work->opened->scene, &error);
    if (!ok) complain("%s", error.message);
    return ok;
}

static bool render_input(job *work) {
    const render_plan *plan = work->plan;
    file_name name;
    if (claim_output(work, work->chosen.audio, (shot){work->chosen.first_frame, 0}, &name) &&
        !render_sound(work, name.text))
        return false;
    if (plan->first_shot == plan->end_shot) return true; // There are more shards than frames.
    return claim_output(work, plan->video, shot_at(plan, plan->first_shot), &name) ? render_video(work, name.text)
                                                                                   : render_frames(work);
}

static int render_inputs(const render_plan *plan) {
    if (plan->video) video_prepare();
    drafts_delay_signals();
    stage opened = {0};
    long inputs = plan->end_input - plan->first_input, failures = 0;
    const long long shots = plan->end_shot - plan->first_shot;
    progress bar = {.total = inputs * shots};
    for (long i = 0; i < inputs; i++) {
        job work = {plan, &plan->chosen.input_list.items[plan->first_input + i], plan->chosen, &opened, .bar = &bar};
        work.chosen.input = work.source->path;
        bar.done = i * shots;
        failures += !render_input(&work);
        dio_scene_destroy(work.ahead);
        dio_scene_destroy(opened.scene);
        opened.scene = NULL;
    }
    progress_hide();
    stage_close(&opened);
    return finish_inputs(failures, inputs);
}

int command_render(const options *chosen) {
    render_plan plan;
    int status = plan_render(chosen, &plan);
    if (status == EXIT_DONE) status = render_inputs(&plan);
    plan_free(&plan);
    return status;
}
