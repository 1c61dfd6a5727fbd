#include "scene/objects/geometry/loft.h"

#include "base/hash.h"
#include "mesh/loft.h"
#include "scene/load/builder.h"

#include <string.h>

typedef struct loft_section {
    bool given;
    value_list points;
} loft_section;

typedef struct loft_data {
    value_list sections;
    int detail;
    bool mirror, closed;
    mesh *mesh;
} loft_data;

static const property section_rows[] = {
    POINTS(loft_section, points, .width = 3, .min = 2, .max = 10000, .unit = "m", .absent = "required",
           .help = "[x, y, z] points"),
};
static const property_table section_table = {ROWS(loft_section, section_rows), .shorthand = true};

static const property loft_rows[] = {
    LIST(loft_data, sections, .table = &section_table, .min = 2, .max = 10000, .fixed = true, .absent = "required",
         .help = "Equally long lists of points. It faces the side from which they run rightward and the list upward"),
    INT(loft_data, detail, .initial = {4}, .min = 1, .max = 64, .help = "Pieces from each point to the next"),
    BOOL(loft_data, mirror, .fixed = true, .help = "Each section goes on through its mirror image across x = 0"),
    BOOL(loft_data, closed, .fixed = true, .help = "Each section leads back to its start"),
};
static const property_table loft_table = {ROWS(loft_data, loft_rows)};

static mesh *make_loft(const loft_data *data, report *report) {
    const loft_section *sections = data->sections.items;
    const size_t count = data->sections.count, size = count > 0 ? sections->points.count : 0;
    for (size_t i = 0; i < count; i++) {
        if (sections[i].points.count == size) continue;
        report_error(report, "section %zu has %zu points, but the first has %zu", i, sections[i].points.count, size);
        return NULL;
    }
    if (size == 0) {
        report_error(report, "a loft needs `sections`: two or more lists of [x, y, z] points");
        return NULL;
    }
    float3 *points = try_allocate(count * size, sizeof *points, report);
    if (!points) return NULL;
    for (size_t i = 0; i < count; i++) memcpy(points + i * size, sections[i].points.items, size * sizeof *points);
    mesh *skin = shape_loft((loft_shape){points, count, size, data->detail, data->mirror, data->closed}, report);
    free(points);
    return skin;
}

static bool build_loft(builder *build, object *self) {
    loft_data *data = self->data;
    assets *cache = &build->scene->assets;
    uint64_t key = properties_hash(hash_text(0, "loft"), &loft_table, data);
    data->mesh = assets_find(cache, key);
    if (!data->mesh) data->mesh = assets_add_mesh(cache, key, make_loft(data, build_report(build)));
    return data->mesh || reader_locate(&build->in);
}

static void emit_loft(const object *self, const matrix *transform, frame *frame) {
    object_emit_mesh(self, ((const loft_data *)self->data)->mesh, transform, frame);
}

const object_type loft_type = {"loft", "A smooth skin through a row of cross-sections", &loft_table,
                               .build = build_loft, .emit = emit_loft};
