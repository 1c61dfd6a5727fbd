#include "scene/edit.h"

#include "base/text.h"
#include "scene/load/change.h"
#include "scene/load/rebuild.h"
#include "scene/sim/playback.h"
#include <string.h>

// Even a failed change may have moved what the assets keep, such as a sea, to another time.
static bool refresh_frame(scene *scene, bool changed, report *report) {
    struct report ignored = {0};
    return scene_set_time(scene, scene->simulation.time, changed ? report : &ignored) && changed;
}

bool scene_set(scene *scene, const char *path, json_object *value, report *report) {
    char *as_in_files = text_to_utf8(path, strlen(path));
    bool changed = scene_change(scene, as_in_files, value, report);
    free(as_in_files);
    return refresh_frame(scene, changed, report);
}

bool scene_replace_document(scene *scene, json_object *document, report *report) {
    bool ok = scene_rebuild(scene, document, report);
    if (ok) {
        json_object_put(scene->simulation.unplayed);
        scene->simulation.unplayed = NULL;
    }
    return refresh_frame(scene, ok, report);
}
