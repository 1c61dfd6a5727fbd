#include "formats/model_file.h"

#include "base/path.h"
#include "formats/3mf/3mf.h"
#include "formats/assimp/assimp.h"
#include "formats/back_faces.h"
#include "formats/fbx/fbx.h"
#include "formats/gltf/gltf.h"
#include "formats/obj/obj.h"
#include "formats/off/off.h"
#include "formats/ply/ply.h"
#include "formats/stl/stl.h"
#include "mesh/points.h"
#include "model/primitive.h"

#include <string.h>

typedef bool format_reader(const char *path, const file_data *file, const loader *loader, model *result);

#if !DIORAMA_ASSIMP
bool assimp_read(const char *path, const file_data *file, const loader *loader, model *result) {
    (void)file, (void)result;
    return FAIL(loader->report, ".%s files need Assimp, and this Diorama was built with DIORAMA_ASSIMP=OFF",
                path_suffix(path));
}
#endif

static const struct {
    const char *suffix;
    format_reader *read;
} formats[] = {
    {"gltf", gltf_read},   {"glb", gltf_read},   {"obj", obj_read},    {"fbx", fbx_read},
    {"dae", assimp_read},  {"ply", ply_read},    {"stl", stl_read},    {"off", off_read},
    {"3mf", threemf_read}, {"3ds", assimp_read}, {"pmx", assimp_read},
};

bool is_model_name(const char *path) {
    for (size_t i = 0; i < COUNT_OF(formats); i++)
        if (path_has_suffix(path, formats[i].suffix)) return true;
    return false;
}

// A compressed .blend file shows only in its name, which may go on, as in "a.blend1" and "a.blend.gz".
static bool is_blender_file(const char *path, const file_data *file) {
    return strcasestr(path_name(path), ".blend") || (file->size >= 7 && memcmp(file->bytes, "BLENDER", 7) == 0);
}

// Null, with the cause, if there is none.
static format_reader *choose_reader(const char *path, const file_data *file, report *report) {
    if (gltf_is_binary(file)) return gltf_read;
    for (size_t i = 0; i < COUNT_OF(formats); i++)
        if (path_has_suffix(path, formats[i].suffix)) return formats[i].read;
    if (is_blender_file(path, file)) {
        report_error(report,
                     "only Blender reads .blend files; there, choose File > Export > glTF 2.0, and open the result");
        return NULL;
    }
    text_builder known = {0};
    for (size_t i = 0; i < COUNT_OF(formats); i++) text_append(&known, "%s.%s", i ? ", " : "", formats[i].suffix);
    report_error(report, "not a known kind of model; the supported ones are %s", known.items);
    free(known.items);
    return NULL;
}

static void measure_cloud(mesh *cloud) {
    cloud->bulk = mesh_bulk_bounds(cloud);
    cloud->has_strays = box_radius(cloud->bulk) < box_radius(cloud->bounds);
    cloud->point_size = mesh_splat_size(cloud);
}

// Adds what files leave out: tangents, and the size of points.
static bool complete_meshes(model *result, report *report) {
    EACH(group, result->meshes)
        EACH(primitive, group->primitives) {
            mesh *mesh = primitive->mesh;
            if (mesh->topology == MESH_POINTS) measure_cloud(mesh);
            if (!primitive_add_tangents(result, primitive, report)) return false;
        }
    return true;
}

model *model_read(const char *path, const loader *loader) {
    file_data file;
    if (!file_open(loader->files, path, &file, loader->report)) return NULL;
    format_reader *read = choose_reader(path, &file, loader->report);
    model *result = NEW(model);
    bool ok = read && read(path, &file, loader, result);
    file_close(&file);
    if (ok && separate_back_faces(result, loader->report) && complete_meshes(result, loader->report)) return result;
    model_destroy(result);
    // A warning that became an error names the file already.
    const char *error = loader->report->error;
    if (strncmp(error, path, strlen(path)) != 0 || error[strlen(path)] != ':')
        report_prefix(loader->report, "%s", path);
    return NULL;
}
