#include "api/api.h"

#include "base/text.h"
#include "scene/live/change.h"
#include "scene/objects/attachment.h"
#include "scene/objects/geometry/model.h"
#include "scene/property/packed.h"

#include <string.h>

static const cue_list *require_cues(const object *self, report *report) {
    const cue_list *cues = self ? object_cues(self) : NULL;
    if (self && !cues) report_error(report, "%s: it is not a model from a file, so it has no clips", self->place);
    return cues;
}

// A clip whose name an earlier one has too can only be given by its index.
static json_object *clip_to_json(const model *source, const clip *played) {
    if (!played) return json_object_new_boolean(false);
    const clip *first = source->clips.items;
    while (strcmp(first->name, played->name) != 0) first++;
    return first == played ? json_object_new_string(played->name)
                           : json_object_new_int((int)(played - source->clips.items));
}

static void append_cue(json_object *list, json_object *animation, cue timing) {
    json_object *entry = json_object_new_object();
    json_object_object_add(entry, "animation", animation);
    json_object_object_add(entry, "start", float_to_json(timing.start));
    if (timing.fade != 0) json_object_object_add(entry, "fade", float_to_json(timing.fade));
    if (timing.offset != 0) json_object_object_add(entry, "offset", float_to_json(timing.offset));
    if (timing.speed != 1) json_object_object_add(entry, "speed", float_to_json(timing.speed));
    if (!timing.loop) json_object_object_add(entry, "loop", json_object_new_boolean(false));
    json_object_array_add(list, entry);
}

// The same cue, whose clip goes on from where it is now at another speed. A fade that is under way goes on too.
static cue retimed(cue playing, float speed, double now) {
    const double duration = playing.clip->duration;
    const double offset = fmod(cue_seconds(&playing, now) - fmax(now - playing.start, 0) * speed, duration);
    playing.offset = duration > 0 ? (float)(offset < 0 ? offset + duration : offset) : 0;
    playing.speed = speed;
    return playing;
}

// Only the cues that still show are kept, so the list stays short however long a game runs.
static bool play(scene *scene, object *self, const cue_list *cues, const char *name, cue next, report *report) {
    const double now = scene->simulation.time;
    const model *source = pose_model(object_pose(self));
    const size_t started = cues_started(cues, now);
    const cue *last = &cues->items[started - 1];
    const bool is_same = name && last->clip ? strcmp(name, last->clip->name) == 0 : !name && !last->clip;
    const bool carries_on = is_same && last->loop && next.loop;
    if (carries_on && (!name || last->speed == next.speed) && started == cues->count) return true;

    json_object *list = json_object_new_array();
    for (size_t i = cues_first_showing(cues, now); i + carries_on < started; i++)
        if (i > 0) append_cue(list, clip_to_json(source, cues->items[i].clip), cues->items[i]); // 0 is the model's own.
    if (carries_on) next = name ? retimed(*last, next.speed, now) : *last;
    if (next.start > now) next.start = nextafterf((float)now, 0);
    append_cue(list, name ? json_object_new_string(name) : json_object_new_boolean(false), next);
    const bool ok = scene_set(scene, self, "cues", list, report);
    json_object_put(list);
    return ok;
}

bool dio_object_play(dio_scene *scene, dio_handle object, const char *clip, const dio_play_options *options,
                     dio_error *error) {
    if (!GIVEN(scene)) return false;
    const dio_play_options chosen = options ? *options : (dio_play_options){0};
    report report = scene->usual_report;
    struct object *self = api_object(scene, object, &report);
    const cue_list *cues = require_cues(self, &report);
    if (!cues) return api_outcome(false, &report, error);
    if (!isfinite(chosen.fade + chosen.offset + chosen.speed))
        return api_outcome(FAIL(&report, "%s: the options hold a number that is not finite", self->place), &report,
                           error);
    const cue next = {.start = (float)scene->contents->simulation.time,
                      .fade = chosen.fade,
                      .offset = chosen.offset,
                      .speed = chosen.paused       ? 0
                               : chosen.speed != 0 ? chosen.speed
                                                   : 1,
                      .loop = !chosen.once};
    char *name = clip ? text_to_utf8(clip, strlen(clip)) : NULL;
    const bool ok = play(scene->contents, self, cues, name, next, &report);
    free(name);
    return api_outcome(ok, &report, error);
}

bool dio_object_playback(dio_scene *scene, dio_handle object, dio_playback *playback, dio_error *error) {
    if (!GIVEN(scene) || !GIVEN(playback)) return false;
    report report = {0};
    const cue_list *cues = require_cues(api_object(scene, object, &report), &report);
    if (!cues) return api_outcome(false, &report, error);
    const double now = scene->contents->simulation.time;
    const cue *last = &cues->items[cues_started(cues, now) - 1];
    *playback = (dio_playback){0};
    if (!last->clip) return true;
    const float seconds = cue_seconds(last, now), end = last->speed < 0 ? 0 : last->clip->duration;
    *playback = (dio_playback){last->clip->name, seconds, last->clip->duration, !last->loop && seconds == end};
    return true;
}

static const pose *skeleton_of(dio_scene *scene, dio_handle handle, matrix *to_world) {
    const object *self = scene ? api_placed(scene, api_object(scene, handle, &(report){0})) : NULL;
    const pose *posed = self ? object_skeleton(self, to_world) : NULL;
    if (posed && self->instances.count > 0) *to_world = matrix_multiply(self->instances.items, to_world);
    return posed;
}

bool dio_object_node(dio_scene *scene, dio_handle object, int index, dio_node *node) {
    matrix to_world;
    const pose *posed = skeleton_of(scene, object, &to_world);
    const model *source = posed ? pose_model(posed) : NULL;
    if (!source || !node || index < 0 || (size_t)index >= source->nodes.count) return false;
    const model_node *rest = &source->nodes.items[index];
    *node = (dio_node){.name = rest->name ? rest->name : "", .parent = rest->parent};
    EACH(skin, source->skins)
        for (size_t i = 0; i < skin->joint_count; i++) node->joint |= skin->joints[i] == index;
    to_world = matrix_multiply(&to_world, pose_node(posed, (size_t)index));
    memcpy(node->transform, &to_world, sizeof to_world);
    return true;
}

int dio_object_find_node(dio_scene *scene, dio_handle object, const char *name) {
    matrix to_world;
    const pose *posed = skeleton_of(scene, object, &to_world);
    return posed && name ? model_find_node(pose_model(posed), name) : -1;
}
