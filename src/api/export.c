#include "api/api.h"

#include "base/path.h"
#include "scene/export/export.h"
#include "scene/load/part.h"

bool dio_scene_can_export(const char *path) {
    if (!path) return false;
    return path_has_suffix(path, "glb") || path_has_suffix(path, "obj") || is_scene_file(path);
}

static bool export_by_suffix(const scene *world, const char *path, report *out) {
    if (!dio_scene_can_export(path)) return FAIL(out, "%s: the name must end in .glb, .obj or .json", path);
    if (is_scene_file(path)) return export_document(world, path, out);
    return export_model(world, path_has_suffix(path, "glb") ? glb_write : obj_write, path, out);
}

bool dio_scene_export(const dio_scene *world, const char *path, dio_error *error) {
    if (!GIVEN(world) || !GIVEN(path)) return false;
    report out = {0};
    return api_outcome(export_by_suffix(world->contents, path, &out), &out, error);
}
