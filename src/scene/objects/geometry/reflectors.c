#include "scene/objects/geometry/reflectors.h"

#include "scene/load/builder.h"
#include "scene/objects/geometry/shapes.h"

typedef struct mirror_data {
    float2 size;
    float3 color;
    mesh *square;
} mirror_data;

static const property mirror_rows[] = {
    VEC2(mirror_data, size, .initial = {1, 1}, .positive = true, .broadcast = true, .unit = "m",
         .help = "Its size along X and Y"),
    COLOR(mirror_data, color, .initial = {1, 1, 1}, .help = "Multiplies what it shows"),
};
static const property_table mirror_table = {ROWS(mirror_data, mirror_rows)};

static bool build_mirror(builder *build, object *self) {
    mirror_data *data = self->data;
    data->square = unit_square(build);
    return data->square || reader_locate(&build->in);
}

static void emit_mirror(const object *self, const matrix *transform, frame *frame) {
    const mirror_data *data = self->data;
    const float4 *axes = transform->column; // The square faces +Y, so it is stood up.
    matrix upright = {{scale4(axes[0], data->size.x), axes[2], scale4(axes[1], -data->size.y), axes[3]}};
    PUSH(frame->mirrors, (frame_mirror){upright, data->square, data->color, .id = self->id});
    frame->bounds = box_union(frame->bounds, box_transform(data->square->bounds, &upright));
}

typedef struct probe_data {
    float3 size, offset;
    float2 roof;
    float intensity, dust;
    bool live;
} probe_data;

static const property probe_rows[] = {
    VEC3(probe_data, size, .initial = {10, 10, 10}, .positive = true, .broadcast = true, .unit = "m",
         .help = "The size of its box, along the world's axes. Fit it to the inside of a room"),
    VEC3(probe_data, offset, SIGNED, .unit = "m", .help = "From the box's centre to the point that it looks from"),
    VEC2(probe_data, roof, .unit = "m",
         .help = "Under a pitched roof: how far the box's top falls from its middle to its sides, along X and Z"),
    FLOAT(probe_data, dust, .max = 100, .unit = "1/m",
          .help = "The density of haze in its box, for the sun's volumetric light"),
    FLOAT(probe_data, intensity, .initial = {1}, .help = "Multiplies its light"),
    BOOL(probe_data, live,
         .help =
             "Captures every frame. Otherwise it shows only what neither moves nor flickers, and captures that once"),
};
static const property_table probe_table = {ROWS(probe_data, probe_rows)};

static void emit_probe(const object *self, const matrix *transform, frame *frame) {
    const probe_data *data = self->data;
    box3 box = box_transform((box3){scale3(data->size, -0.5f), scale3(data->size, 0.5f)}, transform);
    float2 roof = f2(2 * data->roof.x / data->size.x, 2 * data->roof.y / data->size.z);
    PUSH(frame->probes, (frame_probe){transform_point(transform, data->offset), box, roof, data->intensity, data->dust,
                                      .live = data->live});
}

const object_type mirror_type = {"mirror", "A planar reflection that faces +Z", &mirror_table, .build = build_mirror,
                                 .emit = emit_mirror};
const object_type probe_type = {"probe",
                                "A reflection probe: local IBL for what is in its box, in the environment's place",
                                &probe_table, .emit = emit_probe};
