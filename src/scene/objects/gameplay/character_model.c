#include "scene/objects/gameplay/character_model.h"

#include "base/text.h"
#include "scene/objects/geometry/model.h"

#include <string.h>

static const char *const clip_keys[GAIT_CLIPS] = {"idle", "walk", "run"};

/// Below this effort a flip-book shows its first page, since the smoothed speed never quite reaches 0.
static const float STANDING_EFFORT = 0.05f;

static bool mentions(const char *text, const char *word) {
    for (const size_t length = strlen(word); *text; text++) {
        size_t same = 0;
        while (same < length && (text[same] | ' ') == word[same]) same++;
        if (same == length) return true;
    }
    return false;
}

/// Of the clips that are named like it, the one with the shortest name: "Walk" before "WalkBackward".
static const clip *clip_named_like(const model *source, const char *word) {
    const clip *best = NULL;
    EACH(each, source->clips)
        if (mentions(each->name, word) && (!best || strlen(each->name) < strlen(best->name))) best = each;
    return best;
}

static bool choose_clips(builder *build, character_model *body, const model *source) {
    for (int i = 0; i < GAIT_CLIPS; i++) {
        int chosen = -1;
        if (body->choices[i] && !choose_model_clip(build, clip_keys[i], body->choices[i], source, &chosen))
            return false;
        body->clips[i] = chosen >= 0 ? &source->clips.items[chosen] : NULL;
        if (!body->choices[i]) body->clips[i] = clip_named_like(source, clip_keys[i]);
    }
    if (body->clips[CLIP_WALK] || body->choices[CLIP_WALK]) return true;
    body->clips[CLIP_WALK] = body->clips[CLIP_RUN];
    EACH(each, source->clips)
        if (!body->clips[CLIP_WALK] && each != body->clips[CLIP_IDLE]) body->clips[CLIP_WALK] = each;
    return true;
}

static bool add_pose(builder *build, character_model *body, const model *source, int clip_index) {
    pose *posed = source ? pose_create(source, clip_index, build_report(build)) : NULL;
    if (posed) PUSH(body->poses, posed);
    return posed || (source && reader_locate(&build->in));
}

bool character_model_build(builder *build, character_model *body, const model *source) {
    if (source && body->files.count > 0) return READ_FAIL(&build->in, "it takes `file` or `files`, not both");
    if (source) return choose_clips(build, body, source) && add_pose(build, body, source, POSE_BLENDED);
    for (size_t i = 0; i < body->files.count; i++) {
        const char *file = ((const pose_file *)body->files.items)[i].file;
        if (!file) return READ_FAIL(&build->in, "each of `files` needs a `file`");
        if (!add_pose(build, body, build_model_file(build, file), -1)) return false;
    }
    return true;
}

void character_model_free(character_model *body) {
    EACH(each, body->poses) pose_destroy(*each);
    free(body->poses.items);
}

static float run_weight(const character_model *body, model_gait gait) {
    return body->clips[CLIP_RUN] ? smoothstep(1.1f, maxf(0.9f * gait.run_from, 1.2f), gait.effort) : 0;
}

static float clip_rate(const clip *played) { return played && played->duration > 0 ? 1 / played->duration : 0; }

float character_model_rate(const character_model *body, model_gait gait) {
    float walking = body->files.count > 0 ? body->fps / (float)body->files.count : clip_rate(body->clips[CLIP_WALK]);
    // Faster than a walk, strides grow longer as well as quicker.
    walking *= minf(gait.effort, powf(gait.effort, 0.7f));
    return mixf(walking, clip_rate(body->clips[CLIP_RUN]), run_weight(body, gait));
}

void character_model_pose(character_model *body, model_gait gait, double time) {
    if (body->poses.count == 0) return;
    const size_t page =
        gait.effort > STANDING_EFFORT ? (size_t)(gait.cycle * (float)body->poses.count) % body->poses.count : 0;
    body->current = body->poses.items[page];
    if (body->files.count > 0) return;

    const clip *idle = body->clips[CLIP_IDLE], *walk = body->clips[CLIP_WALK], *run = body->clips[CLIP_RUN];
    clip_layer layers[GAIT_CLIPS];
    size_t count = 0;
    if (idle)
        layers[count++] = (clip_layer){idle, idle->duration > 0 ? (float)fmod(time, idle->duration) : 0, 1};
    else if (walk)
        layers[count++] = (clip_layer){walk, 0, 1};
    if (walk) layers[count++] = (clip_layer){walk, gait.cycle * walk->duration, smoothstep(0, 0.6f, gait.effort)};
    if (run) layers[count++] = (clip_layer){run, gait.cycle * run->duration, run_weight(body, gait)};
    pose_blend(body->poses.items[0], layers, count);
}
