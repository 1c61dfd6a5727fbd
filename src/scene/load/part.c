#include "scene/load/part.h"

#include "base/path.h"
#include "scene/load/build_objects.h"
#include "scene/load/part_overrides.h"
#include "scene/property/read_properties.h"
#include "scene/sections/material_maps.h"
#include "scene/sections/materials.h"

enum { MAX_PART_DEPTH = 16, MAX_OBJECTS_WITH_PARTS = 100000 };

bool is_scene_file(const char *path) { return path_has_suffix(path, "json") || path_has_suffix(path, "jsonc"); }

static void release_document(void *document) { json_object_put(document); }

static json_object *read_part(builder *build, const char *path) {
    int depth = 0;
    for (const material_scope *scope = build->materials; scope; scope = scope->outer) depth += !scope->replaces;
    uint64_t key = asset_file_key("part", path);
    json_object *document = assets_find(&build->scene->assets, key);
    if (depth > MAX_PART_DEPTH) {
        report_error(build_report(build), "%s includes itself, or parts are nested more than %d deep", path,
                     MAX_PART_DEPTH);
        document = NULL;
    } else if (!document) {
        document = assets_add(&build->scene->assets, key, json_read(build->in.load->files, path, build_report(build)),
                              release_document);
    }
    if (document) return document;
    reader_enter_key(&build->in, "file");
    reader_locate(&build->in);
    return NULL;
}

static bool build_document(builder *build, json_object *document, object *parent) {
    // Reading it whole checks its other sections too. Their tracks point into these values, so they are kept.
    scene_values *values = store_keep(build->in.store, NEW(scene_values));
    return check_scene_version(build->in.file, document, build_report(build)) &&
           read_properties(&build->in, &scene_table, document, values) && check_map_total(build, document) &&
           build_materials_and_objects(build, values, parent);
}

bool build_part(builder *build, const char *path, json_object *materials, object *parent) {
    // Parts within parts multiply, so a few small files could ask for billions.
    if (build->scene->object_count > MAX_OBJECTS_WITH_PARTS)
        return READ_FAIL(&build->in, "parts take the scene past the limit of %d objects", MAX_OBJECTS_WITH_PARTS);
    json_object *document = read_part(build, path);
    if (!document) return false;
    parent->part = (part_source){path, json_member(document, "materials"), materials};
    material_scope *outer = build->materials;
    material_scope replacements = {.outer = outer, .replaces = true}, own = {.outer = &replacements};
    build->materials = &replacements;
    report *report = build_report(build);
    const progress_span whole = report->step;
    bool ok =
        report_step(report, whole, 0, 0) && build_named_materials(build, materials) && report_step(report, whole, 0, 1);
    build->materials = outer;

    builder inner = *build;
    inner.in = (reader){.load = build->in.load, .store = build->in.store, .file = path};
    inner.materials = &own;
    inner.part = &(part_scope){build->part, parent, build->in.file, .used = {0}};
    ok = ok && part_overrides_check(&build->in, parent) && build_document(&inner, document, parent) &&
         part_overrides_warn_unused(&build->in, inner.part);
    parent->children.included = parent->children.slots.count;
    map_free(&inner.part->used, NULL);
    free(inner.in.place.items);
    map_free(&own.built, NULL);
    map_free(&replacements.built, NULL);
    return ok;
}
