#include "scene/load/budgets.h"

// The messages hold no counts, so that each is given once however the frames vary.
bool warn_of_budgets(const char *path, const frame *contents, report *out) {
    int faces = 0;
    EACH(lamp, contents->lamps) faces += lamp_shadow_faces(lamp);
    if (faces > FRAME_MAX_SHADOW_FACES &&
        !report_warning(out,
                        "%s: objects: lamps' shadows need more than %d faces (6 for a point light, 1 for a narrow "
                        "spot), so those farthest from the camera cast none",
                        path, FRAME_MAX_SHADOW_FACES))
        return false;
    return contents->probes.count <= FRAME_MAX_PROBES ||
           report_warning(out, "%s: objects: only the first %d probes are used", path, FRAME_MAX_PROBES);
}
