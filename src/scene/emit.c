#include "scene/emit.h"

#include "scene/objects/numbering.h"
#include "scene/objects/placement.h"
#include "scene/sim/mover_state.h"

#include <assert.h>

frame_usage frame_usage_of(const frame *frame) {
    frame_usage usage = {(double)frame->items.count, (double)frame->lamps.count, 0, (double)frame->probes.count,
                         (double)frame->texts.count};
    EACH(lamp, frame->lamps) usage.shadow_faces += lamp_shadow_faces(lamp);
    return usage;
}

// Warns of lamp shadows and probes that the renderer leaves out.
// The messages hold no counts, so that each is given once however the frames vary.
static bool warn_of_budgets(const char *path, frame_usage usage, report *report) {
    if (usage.shadow_faces > FRAME_MAX_SHADOW_FACES &&
        !report_warning(report,
                        "%s: objects: lamps' shadows need more than %d faces (6 for a point light, 1 for a narrow "
                        "spot), so those farthest from the camera cast none",
                        path, FRAME_MAX_SHADOW_FACES))
        return false;
    return usage.probes <= FRAME_MAX_PROBES ||
           report_warning(report, "%s: objects: only the first %d probes are used", path, FRAME_MAX_PROBES);
}

bool scene_emit_objects(scene *scene, double seconds, report *report) {
    assert(!scene->stale.order);
    frame *frame = &scene->frame;
    frame_clear(frame);
    frame->time = seconds;
    scene->preparation++;
    scene->index.current = false;
    scene_apply_tracks(scene, seconds);
    mask_numbers next = {1, 1};
    EACH(each, scene->objects) {
        object *self = *each;
        if (!object_prepare(scene, self, report)) return false;
        object_emit_numbered(self, &next, frame);
    }
    scene->usage = frame_usage_of(frame);
    if (frame->overflowed)
        return FAIL(report, "%s: objects: past the limit of %d meshes, %d lights, %d texts or %d sprites", scene->path,
                    FRAME_MAX_ITEMS, FRAME_MAX_LIGHTS, FRAME_MAX_TEXTS, SCENE_MAX_SPRITES);
    return warn_of_budgets(scene->path, scene->usage, report);
}

void scene_emit_sections(scene *scene) {
    frame *frame = &scene->frame;
    frame->post = scene->values.post;
    frame->fog = scene->values.fog;
    frame->wind = scene->values.wind;
    const object *followed = scene->camera.followed;
    if (followed && is_mover(followed))
        frame->motion =
            (frame_motion){mover_at(followed, step_fraction(&scene->simulation)).velocity, mover_bounds(followed)};
    environment_emit(&scene->values.environment, scene->camera.subject, scene->values.seed, scene->workers, frame);
}
