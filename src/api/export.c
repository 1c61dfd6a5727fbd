#include "api/api.h"

#include "base/path.h"
#include "scene/export/export.h"
#include "scene/load/part.h"

bool dio_scene_can_export(const char *path) {
    if (!path) return false;
    return path_has_suffix(path, "glb") || path_has_suffix(path, "obj") || is_scene_file(path);
}

static bool export_by_suffix(const scene *scene, const char *path, report *report) {
    if (!dio_scene_can_export(path)) return FAIL(report, "%s: the name must end in .glb, .obj or .json", path);
    if (is_scene_file(path)) return export_document(scene, path, report);
    return export_model(scene, path_has_suffix(path, "glb") ? glb_write : obj_write, path, report);
}

bool dio_scene_export(const dio_scene *scene, const char *path, dio_error *error) {
    if (!GIVEN(scene) || !GIVEN(path)) return false;
    report report = {0};
    return api_outcome(export_by_suffix(api_scene(scene), path, &report), &report, error);
}

char *dio_scene_standalone_document(const dio_scene *scene) {
    return scene ? standalone_document(api_scene(scene)) : NULL;
}
