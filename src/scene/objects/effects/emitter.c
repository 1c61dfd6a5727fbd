#include "scene/objects/effects/emitter.h"

#include "motion/particle_curves.h"
#include "scene/property/read_properties.h"

enum { MAX_CURVE_POINTS = 64 };

static const char *const shape_names[] = {"point", "gaussian", "disc", "ring", "sphere", "box", "line", NULL};
static const char *const sprite_names[] = {"glow", "flame", "puff", NULL};

static bool read_colors(reader *in, json_object *value, void *field) {
    static const property color = {.kind = PROPERTY_COLOR, .width = 3, .fixed = true};
    size_t count = json_count(value);
    if (count == 0 || count > MAX_CURVE_POINTS)
        return READ_FAIL(in, "expected a list of 1 to %d colours, not %s", MAX_CURVE_POINTS, json_brief(value));
    float3 *colors = store_keep(in->store, allocate(count, sizeof *colors));
    *(value_list *)field = (value_list){colors, count};
    for (size_t i = 0; i < count; i++) {
        size_t mark = reader_enter_index(in, i);
        if (!read_property(in, &color, json_object_array_get_idx(value, i), &colors[i])) return false;
        reader_leave(in, mark);
    }
    return true;
}

static bool read_curve(reader *in, json_object *value, void *field) {
    static const property points = {.kind = PROPERTY_POINTS, .width = 2, .max = MAX_CURVE_POINTS};
    if (!read_property(in, &points, value, field)) return false;
    const value_list *curve = field;
    const float2 *point = curve->items;
    for (size_t i = 0; i < curve->count; i++) {
        if (point[i].x >= (i ? point[i - 1].x : 0) && point[i].x <= 1 && point[i].y >= 0) continue;
        reader_enter_index(in, i);
        return READ_FAIL(
            in, "expected [fraction of the life, value], with fractions that rise from 0 to 1 and no value below 0");
    }
    return true;
}

#define MOTION(field, ...) KEY(#field, emitter_values, motion.field, __VA_ARGS__)
#define NUMBERS(count) .kind = PROPERTY_NUMBERS, .width = (count)
#define RANGE NUMBERS(2), .broadcast = true
#define EITHER_WAY .min = -1e4f, .max = 1e4f

static const property emitter_rows[] = {
    MOTION(rate, NUMBERS(1), .initial = {20}, .max = 1e7f, .unit = "1/s",
           .help = "Births a second; in a `trail`, from each particle"),
    MOTION(burst, .kind = PROPERTY_INT, .fixed = true, .max = PARTICLES_MAX,
           .help = "Births at the start; in a `trail`, when a particle dies"),
    MOTION(shape, .kind = PROPERTY_CHOICE, .choices = shape_names,
           .help = "Where they are born. `gaussian` is a level disc that thins outward"),
    MOTION(radius, NUMBERS(1), .initial = {0.5f}, .max = 1e4f, .unit = "m",
           .help = "The radius of a round shape. For `gaussian` it is two standard deviations"),
    MOTION(box, NUMBERS(3), .initial = {1, 1, 1}, EITHER_WAY, .broadcast = true, .unit = "m",
           .help = "The size of a `box`, or the run of a `line`"),
    MOTION(offset, NUMBERS(3), EITHER_WAY, .unit = "m", .help = "Moves the shape's centre"),
    MOTION(direction, NUMBERS(3), .initial = {0, 1, 0}, EITHER_WAY, .help = "The axis along which they set off"),
    MOTION(spread, NUMBERS(1), .initial = {20}, .max = 180, .unit = "degrees",
           .help = "How far from that axis they may set off"),
    MOTION(speed, RANGE, .initial = {1, 1}, EITHER_WAY, .unit = "m/s",
           .help = "Their speed at birth: a number, or a range to draw from"),
    MOTION(life, RANGE, .initial = {2, 2}, .positive = true, .max = 600, .unit = "s",
           .help = "How long each lives: a number or a range"),
    MOTION(size, RANGE, .initial = {0.1f, 0.1f}, .max = 1e4f, .unit = "m", .help = "Diameter: a number or a range"),
    MOTION(inherit, NUMBERS(1), .max = 1, .help = "The fraction of its source's velocity that each starts with"),
    MOTION(acceleration, NUMBERS(3), EITHER_WAY, .unit = "m/s^2", .help = "Gravity, or buoyancy, in world space"),
    MOTION(drag, NUMBERS(1), .max = 1000, .unit = "1/s", .help = "How fast they take on the air's velocity"),
    FLOAT(emitter_values, wind, .max = 10, .help = "The fraction of the scene's wind that the air has here"),
    MOTION(turbulence, NUMBERS(1), .max = 1e4f, .unit = "m/s^2", .help = "How hard eddies stir them"),
    MOTION(eddy_size, NUMBERS(1), .initial = {1}, .min = 1e-3f, .max = 1e4f, .unit = "m",
           .help = "The width of those eddies"),
    MOTION(taper, NUMBERS(1), .max = 1000, .unit = "1/s^2", .help = "The pull toward the axis, which points a flame"),
    CHOICE(emitter_values, sprite, .choices = sprite_names, .help = "What each looks like"),
    BOOL(emitter_values, additive, .initial = {true},
         .help = "Additive blending: they give off light. If false, the scene lights them"),
    COLOR(emitter_values, color, .initial = {1, 1, 1}, .help = "Multiplies `colors`"),
    CUSTOM(emitter_values, colors, .read = read_colors, .form = "list of colours", .absent = "white",
           .help = "Colours spaced evenly over the life"),
    FLOAT(emitter_values, intensity, .initial = {1}, .help = "Multiplies the colour"),
    FLOAT(emitter_values, opacity, .initial = {1}, .max = 1, .help = "Their opacity at the top of `opacity_curve`"),
    CUSTOM(emitter_values, size_curve, .read = read_curve, .form = "list of [fraction of the life, factor]",
           .absent = "an arch", .help = "Scales the size over the life. The default arch peaks after a third of it"),
    CUSTOM(emitter_values, opacity_curve, .read = read_curve, .form = "list of [fraction of the life, factor]",
           .absent = "an arch", .help = "Scales the opacity over the life"),
    FLOAT(emitter_values, tilt, .initial = {180}, .max = 180, .unit = "degrees",
          .help = "Each starts turned at random by up to this"),
    FLOAT(emitter_values, spin, .max = 1e4f, .unit = "degrees/s", .help = "Each turns at random by up to this"),
    FLOAT(emitter_values, streak, .max = 10, .unit = "s", .help = "Each is drawn out along this much of its path"),
};
const property_table emitter_table = {ROWS(emitter_values, emitter_rows)};

void emitter_emit(const emitter_values *values, const particles *system, float lag, const matrix *shift, frame *frame) {
    frame->overflowed |= frame->sprites.count + particles_slot_count(system) > SCENE_MAX_SPRITES;
    float scale = matrix_max_scale(shift);
    for (size_t at = 0; at < particles_slot_count(system) && !frame->overflowed; at++) {
        particle one;
        if (!particles_get(system, at, lag, &one)) continue;
        float lived = one.age / one.life;
        float3 color = mul3(life_gradient(values->colors.items, values->colors.count, lived), values->color);
        // Waves of the variant stand in for two more random numbers.
        float turn = values->tilt * wave(one.variant * 37) + values->spin * wave(one.variant * 101) * one.age;
        frame_sprite sprite = {
            .position = transform_point(shift, one.position),
            .size = one.size * scale * life_curve(values->size_curve.items, values->size_curve.count, lived),
            .color = scale3(color, values->intensity),
            .opacity =
                saturate(values->opacity * life_curve(values->opacity_curve.items, values->opacity_curve.count, lived)),
            .stretch = transform_direction(shift, scale3(one.velocity, minf(values->streak, one.age))),
            .rotation = radians(turn),
            .variant = one.variant,
            .shape = values->sprite,
            .additive = values->additive};
        if (isfinite(length3(sprite.position) + sprite.size)) PUSH(frame->sprites, sprite);
    }
}
