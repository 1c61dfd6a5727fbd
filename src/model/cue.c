#include "model/cue.h"

float cue_seconds(const cue *cue, double time) {
    const double duration = cue->clip ? cue->clip->duration : 0;
    const double seconds = cue->offset + fmax(time - cue->start, 0) * cue->speed;
    if (!cue->loop || duration == 0) return (float)fmin(fmax(seconds, 0), duration);
    const double wrapped = fmod(seconds, duration);
    return (float)(wrapped < 0 ? wrapped + duration : wrapped);
}

// The fade is eased, so that joints neither start nor stop with a jerk.
static float cue_weight(const cue *cue, double time) {
    return cue->fade > 0 ? smoothstep(0, cue->fade, (float)(time - cue->start)) : 1;
}

size_t cues_started(const cue_list *cues, double time) {
    size_t count = cues->count;
    while (count > 1 && cues->items[count - 1].start > time) count--;
    return count;
}

size_t cues_first_showing(const cue_list *cues, double time) {
    size_t first = cues_started(cues, time) - 1;
    while (first > 0 && cue_weight(&cues->items[first], time) < 1) first--;
    return first;
}

void cues_apply(const cue_list *cues, double time, pose *posed) {
    const size_t first = cues_first_showing(cues, time), showing = cues_started(cues, time) - first;
    clip_layer *layers = allocate(showing, sizeof *layers);
    for (size_t i = 0; i < showing; i++) {
        const cue *each = &cues->items[first + i];
        layers[i] = (clip_layer){each->clip, cue_seconds(each, time), cue_weight(each, time)};
    }
    pose_cross_fade(posed, layers, showing);
    free(layers);
}
