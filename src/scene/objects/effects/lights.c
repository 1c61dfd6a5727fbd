#include "scene/objects/effects/lights.h"

#include "scene/load/builder.h"

// The rows read straight into a `light`, whose angles are in degrees until it is emitted.
static const char *const shadow_names[] = {"none", "hard", "pcf", "pcss", NULL};

static const property light_rows[] = {
    COLOR(light, color, .initial = {1, 1, 1}, .help = "Multiplies the intensity"),
};
static const property_table light_table = {ROWS(light, light_rows)};

static const property sun_rows[] = {
    VEC3(light, direction, .initial = {0.4f, -0.8f, -0.45f}, SIGNED,
         .help = "The direction in which the light travels"),
    FLOAT(light, intensity, .initial = {3}, .help = "Its strength. Pi makes a white surface that faces it radiate 1"),
    CHOICE(light, shadow, .choices = shadow_names, .initial = {SHADOW_PCF}, .when_true = SHADOW_PCF,
           .help = "The shadow map's filter. `pcss` softens with distance from the caster"),
    FLOAT(light, angular_size, .initial = {0.53f}, .max = 45, .unit = "degrees",
          .help = "Its diameter, which sets how soft `pcss` is"),
};
static const property_table sun_table = {ROWS(light, sun_rows), .more = &light_table};

static const property point_rows[] = {
    FLOAT(light, intensity, .initial = {10},
          .help = "Its strength, which equals a sun's at 1 m and falls with the squared distance"),
    FLOAT(light, range, .unit = "m",
          .help = "Where it has faded to nothing. With 0 it reaches, and costs, every pixel"),
    CHOICE(light, shadow, .choices = shadow_names, .when_true = SHADOW_PCF,
           .help = "The shadow map's filter. `pcss` is a wider `pcf`"),
    FLOAT(light, halo, .when_true = 1, .unit = "m", .help = "The diameter of a glow round it"),
    FLOAT(light, volumetric, .when_true = 0.05f, .max = 100, .unit = "1/m",
          .help = "The density of haze for its volumetric light"),
};
static const property_table point_table = {ROWS(light, point_rows), .more = &light_table};

static const property spot_rows[] = {
    VEC3(light, direction, .initial = {0, -1, 0}, SIGNED, .help = "The direction in which it points"),
    FLOAT(light, inner_angle, .max = 90, .unit = "degrees", .help = "From the axis to where it starts to fade"),
    FLOAT(light, outer_angle, .initial = {45}, .positive = true, .max = 90, .unit = "degrees",
          .help = "From the axis to where it ends"),
};
static const property_table spot_table = {ROWS(light, spot_rows), .more = &point_table};

static bool build_light(builder *build, object *self) {
    light *source = self->data;
    source->steady = !has_tracks(self->definition);
    source->kind = self->type == &sun_type ? LIGHT_SUN : self->type == &spot_light_type ? LIGHT_SPOT : LIGHT_POINT;
    if (source->kind == LIGHT_POINT || length3(source->direction) > 0) return true;
    reader_enter_key(&build->in, "direction");
    return READ_FAIL(&build->in, "points nowhere");
}

static void emit_light(const object *self, const matrix *transform, frame *frame) {
    light source = *(const light *)self->data;
    source.steady &= !self->moves;
    source.inner_angle = radians(minf(source.inner_angle, source.outer_angle));
    source.outer_angle = radians(source.outer_angle);
    source.angular_size = radians(source.angular_size);
    frame_add_light(frame, source, transform);
}

const object_type sun_type = {"sun", "A directional light", &sun_table, .build = build_light, .emit = emit_light};
const object_type point_light_type = {"point_light", "Light from a point", &point_table, .build = build_light,
                                      .emit = emit_light};
const object_type spot_light_type = {"spot_light", "Light from a point, in a cone", &spot_table, .build = build_light,
                                     .emit = emit_light};
