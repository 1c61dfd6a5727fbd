// diorama render
#include "audio.h"
#include "commands.h"
#include "progress.h"
#include "stage.h"
#include "turntable.h"
#include "writer.h"

/// The work on one input.
typedef struct job {
    const render_plan *plan;
    options chosen; ///< The plan's, with this input.
    stage *opened;  ///< Its renderer serves every input.
    progress *bar;
    turntable turning;
    video *video;
} job;

// Gives the output's name, and returns whether it is still to be written.
static bool claim_output(const job *work, const char *pattern, long frame, file_name *name) {
    name->text[0] = 0;
    if (!pattern) return false;
    file_name wanted = name_for(pattern, work->chosen.input, frame);
    if (work->chosen.skip_existing && draft_is_finished(wanted.text)) return false;
    *name = wanted;
    return true;
}

static bool claim_frame(const job *work, long frame, drawn_frame *drawn) {
    *drawn = (drawn_frame){.video = work->video};
    bool any = work->video != NULL;
    for (int file = 0; file < FRAME_FILES; file++)
        any |= claim_output(work, work->plan->patterns[file], frame, &drawn->names[file]);
    return any;
}

// Loads on first need, so that an input whose outputs all exist costs nothing.
static bool load(job *work) {
    stage *opened = work->opened;
    if (opened->scene) return true;
    if (opened->renderer)
        opened->scene = load_scene(&work->chosen);
    else if (!stage_open(&work->chosen, opened))
        *opened = (stage){0};
    if (opened->scene && work->chosen.turntable)
        work->turning = turntable_plan(opened->scene, (float)work->chosen.width / (float)work->chosen.height);
    return opened->scene != NULL;
}

static dio_camera camera_of(const job *work, long frame) {
    const options *chosen = &work->chosen;
    if (!chosen->turntable) return dio_scene_camera(work->opened->scene, (float)chosen->width / (float)chosen->height);
    double turns = (double)(frame - chosen->first_frame) / (double)(chosen->end_frame - chosen->first_frame);
    return turntable_camera(&work->turning, work->opened->scene, turns);
}

static bool draw(const job *work, long frame, drawn_frame *drawn, dio_error *error) {
    const options *chosen = &work->chosen;
    dio_scene *scene = work->opened->scene;
    if (!dio_scene_set_time(scene, frame_time(chosen, frame), error)) return false;
    dio_camera camera = camera_of(work, frame);
    const dio_render_options request = {.width = chosen->width,
                                        .height = chosen->height,
                                        .quality = chosen->quality,
                                        .camera = chosen->turntable ? &camera : NULL,
                                        .fps = chosen->fps,
                                        .frame = frame};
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

static bool draw_and_hand_over(job *work, long frame, drawn_frame *drawn, writer *writer) {
    if (!load(work)) return false;
    dio_error error;
    if (!draw(work, frame, drawn, &error)) {
        drawn_frame_free(drawn);
        complain("%s", error.message);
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
    for (long frame = work->plan->first_frame; ok && frame < work->plan->end_frame; frame++) {
        drawn_frame drawn;
        if (claim_frame(work, frame, &drawn))
            ok = !drafts_interrupted() && draw_and_hand_over(work, frame, &drawn, &writer);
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
    bool ok = video_open(&video, name, &work->chosen, work->opened->scene, plan->first_frame, plan->end_frame, &error);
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
    if (claim_output(work, work->chosen.audio, work->chosen.first_frame, &name) && !render_sound(work, name.text))
        return false;
    if (plan->first_frame == plan->end_frame) return true; // There are more shards than frames.
    return claim_output(work, plan->video, plan->first_frame, &name) ? render_video(work, name.text)
                                                                     : render_frames(work);
}

int command_render(const options *chosen) {
    render_plan plan;
    int status = plan_render(chosen, &plan);
    if (status != EXIT_DONE) return status;
    if (plan.video) video_prepare();
    drafts_delay_signals();
    stage opened = {0};
    long inputs = plan.end_input - plan.first_input, failures = 0;
    long long frames = plan.end_frame - plan.first_frame;
    progress bar = {.total = inputs * frames};
    for (long i = 0; i < inputs; i++) {
        job work = {.plan = &plan, .chosen = plan.chosen, .opened = &opened, .bar = &bar};
        work.chosen.input = chosen->input_list[plan.first_input + i];
        bar.done = i * frames;
        failures += !render_input(&work);
        dio_scene_destroy(opened.scene);
        opened.scene = NULL;
    }
    progress_hide();
    stage_close(&opened);
    if (failures && inputs > 1) complain("%ld of %ld inputs failed", failures, inputs);
    return failures ? EXIT_FAILED : EXIT_DONE;
}
