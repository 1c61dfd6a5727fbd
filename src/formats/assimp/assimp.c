#include "formats/assimp/assimp.h"

#include "base/path.h"
#include "formats/assimp/collada.h"
#include "formats/assimp/converter.h"
#include "formats/assimp/isolation.h"
#include "formats/assimp/transfer.h"

#include <string.h>

typedef struct import_job {
    const char *path;
    file_data file;
    assimp_library library;
    imported_model imported;
    bool succeeded;
    report outcome;
} import_job;

static bool convert(import_job *job) {
    converter state = {.path = job->path, .library = &job->library, .result = &job->imported, .report = &job->outcome};
    state.scene = assimp_import(&job->library, job->path, &job->file, state.report);
    return state.scene && convert_materials(&state) && convert_nodes(&state) && convert_clips(&state);
}

// Both processes run this, each at its end of the pipe.
static bool exchange(conduit *pipe, void *context) {
    import_job *job = context;
    if (pipe->sending) job->succeeded = convert(job);
    transfer_bytes(pipe, &job->succeeded, sizeof job->succeeded);
    if (job->succeeded)
        transfer_model(pipe, &job->imported);
    else
        transfer_bytes(pipe, job->outcome.error, sizeof job->outcome.error - 1);
    return !pipe->broken;
}

static bool add_materials(const char *path, imported_model *imported, const loader *loader, model *result) {
    const mtl_material **definitions = allocate(imported->materials.count, sizeof *definitions);
    EACH(definition, imported->materials) {
        definitions[definition - imported->materials.items] = definition;
        definition->library_path = definition->obj_path = path;
        for (int slot = 0; slot < MTL_MAP_COUNT; slot++) {
            mtl_map *map = definition->maps[slot];
            if (!map || map->file[0] != EMBEDDED_MARK) continue;
            size_t index = strtoul(map->file + 1, NULL, 10);
            if (index < imported->images.count) map->embedded = &imported->images.items[index];
        }
    }
    bool ok = mtl_convert(definitions, imported->materials.count, loader, result);
    free(definitions);
    // PMX has no opacity maps: hair and lashes are cut out by the colour's alpha.
    EACH(surface, result->materials)
        if (path_has_suffix(path, "pmx") && surface->alpha_mode == ALPHA_OPAQUE) surface->alpha_mode = ALPHA_MASK;
    return ok;
}

static bool warn_of_flaws(const char *path, const imported_model *imported, report *report) {
    return (!imported->has_non_finite ||
            report_warning(report, "%s: a normal, UV or colour is not finite, and is replaced", path)) &&
           (!imported->has_empty_image || report_warning(report, "%s: a material's <image> names no file", path));
}

static void release_materials(imported_model *imported) {
    EACH(definition, imported->materials) mtl_release_maps(definition);
    EACH(embedded, imported->images) free((void *)embedded->bytes);
    free(imported->materials.items);
    free(imported->images.items);
}

static allowance allowance_for(size_t file_size) {
    return (allowance){.bytes = (1ULL << 30) + 64ULL * file_size, .seconds = 5 + (unsigned)(file_size >> 19)};
}

bool assimp_read(const char *path, const file_data *file, const loader *loader, model *result) {
    if (file->size == 0) return FAIL(loader->report, "the file is empty");
    byte_array plain = {0};
    bool is_collada = path_has_suffix(path, "dae");
    bool ok = !is_collada || collada_make_plain(path, file, &plain, loader->report);
    import_job job = {.path = path,
                      .file = is_collada ? (file_data){.bytes = plain.items, .size = plain.count} : *file};
    ok = ok && assimp_load(&job.library, loader->report) &&
         run_isolated(exchange, &job, allowance_for(job.file.size), loader->report) &&
         (job.succeeded || FAIL(loader->report, "%s", job.outcome.error));
    free(plain.items);
    *result = job.imported.geometry;
    ok = ok && warn_of_flaws(path, &job.imported, loader->report) && add_materials(path, &job.imported, loader, result);
    release_materials(&job.imported);
    return ok;
}
