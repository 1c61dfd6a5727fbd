#include "motion/character.h"

#include "motion/gait.h"

/// In m/s: that of a falling person.
static const float TERMINAL_SPEED = 55;
/// In m/s. A slower drop, such as off a kerb, keeps the walking pose.
static const float FALL_POSE_SPEED = 1.5f;
/// Of the intended move. If stepping up gains less, the obstacle is a wall.
static const float MIN_STEP_GAIN = 0.1f;
/// Of that gain. A step is refused if settling slides the character back off it.
static const float MIN_KEPT_GAIN = 0.9f;

static float3 feet_of(const character *self) {
    const capsule *shape = &self->body.shape;
    return sub3(shape->center, f3(0, shape->half_axis.y + shape->radius + BODY_SKIN + self->sink, 0));
}

static float sink_to_ground(const character *self, const character_options *options, const collision_world *world) {
    const capsule *shape = &self->body.shape;
    approach under;
    if (!self->body.grounded) return 0;
    float3 bottom = sub3(shape->center, f3(0, shape->half_axis.y + shape->radius, 0));
    if (!find_ground(world, options->limits, add3(bottom, f3(0, 0.02f, 0)), 0.02f + 0.5f * shape->radius, &under))
        return 0;
    return bottom.y - under.point.y - BODY_SKIN;
}

character character_start(const character_options *options, const collision_world *world, float3 position,
                          float heading) {
    float radius = minf(options->radius, options->height / 2);
    float3 center = add3(position, f3(0, options->height / 2 + BODY_SKIN, 0));
    character self = {.body.shape = {center, f3(0, options->height / 2 - radius, 0), radius}, .heading = heading};
    body_arrive(&self.body, world, options->limits);
    self.sink = sink_to_ground(&self, options, world);
    self.position = feet_of(&self);
    return self;
}

static float3 wished_velocity(const character_options *options, character_controls controls) {
    float3 ahead = heading_direction(controls.view_heading), right = f3(-ahead.z, 0, ahead.x);
    float3 way = add_scaled3(scale3(ahead, controls.forward), right, controls.right);
    return scale3(way, options->max_speed * (controls.run ? options->run : 1) / maxf(length3(way), 1));
}

static float progress(const body *from, const body *to, float3 way) {
    return dot3(sub3(to->shape.center, from->shape.center), way);
}

static body_move_result walk(character *self, const collision_world *world, body_limits limits, float seconds) {
    const body start = self->body;
    const float snap_range = limits.step + 2 * length3(self->intent) * seconds + 4 * BODY_SKIN;
    // Tilted onto the slope, at the same speed and with the same bearing.
    float3 along = self->intent;
    along.y = -dot3(along, start.ground_normal) / start.ground_normal.y;
    self->body.velocity = scale3(normalize3(along), length3(self->intent));
    body_move_result movement = body_advance(&self->body, world, limits, seconds);
    body_settle(&self->body, world, limits, snap_range);
    if (!movement.met_wall) return movement;

    // What stopped the character may be a step: try again from that much higher.
    body raised = start;
    body_shift(&raised, world, f3(0, limits.step, 0));
    raised.velocity = self->intent;
    body_move_result over = body_advance(&raised, world, limits, seconds);
    float gain = progress(&self->body, &raised, self->intent);
    if (!(gain > MIN_STEP_GAIN * dot3(self->intent, self->intent) * seconds) ||
        !body_settle(&raised, world, limits, snap_range))
        return movement;
    float rise = raised.ground_point.y - start.ground_point.y;
    if (rise > limits.step + BODY_SKIN || progress(&self->body, &raised, self->intent) < MIN_KEPT_GAIN * gain)
        return movement;
    self->body = raised;
    return over;
}

static body_move_result fall(character *self, const collision_world *world, body_limits limits, float seconds) {
    float downward = maxf(self->body.velocity.y - GRAVITY * seconds, -TERMINAL_SPEED);
    self->body.velocity = f3(self->intent.x, downward, self->intent.z);
    body_move_result movement = body_advance(&self->body, world, limits, seconds);
    if (movement.met_ground) body_settle(&self->body, world, limits, 0.1f * self->body.shape.radius);
    return movement;
}

static void animate(character *self, const character_options *options, float3 wish, float seconds) {
    if (dot3(wish, wish) > 0) self->heading += wrap_angle(atan2f(wish.x, wish.z) - self->heading) * easing(12, seconds);
    self->heading = wrap_angle(self->heading);
    float pace = length3(horizontal_part(self->velocity)) / options->height;
    self->pace = move_toward(mixf(self->pace, pace, easing(10, seconds)), pace, 0.2f * seconds);
    self->falling =
        move_toward(self->falling, !self->body.grounded && self->velocity.y < -FALL_POSE_SPEED, 6 * seconds);
    self->stride = fmodf(self->stride + self->pace * seconds / gait_stride_length(self->pace), 1);
}

void character_step(character *self, const character_options *options, const collision_world *world,
                    character_controls controls, float seconds) {
    self->heading += body_ride(&self->body, world);
    const float3 start = self->body.shape.center, wish = wished_velocity(options, controls);
    const float3 change = sub3(wish, self->intent);
    const float max_change = (self->body.grounded ? 10 : 2) * options->max_speed * seconds;
    self->intent = length3(change) <= max_change ? wish : add_scaled3(self->intent, normalize3(change), max_change);

    if (!self->body.grounded || dot3(self->intent, self->intent) > 0 || world->moving.count > 0) {
        bool walking = self->body.grounded;
        body_move_result movement = (walking ? walk : fall)(self, world, options->limits, seconds);
        if (walking && !self->body.grounded) self->body.velocity.y = minf(self->body.velocity.y, 0);
        if (options->limits.bounce > 0 && movement.impact > 1) self->intent = horizontal_part(self->body.velocity);
        if (movement.propped) self->body.velocity.y = minf(self->body.velocity.y, 0);
        self->sink = move_toward(self->sink, sink_to_ground(self, options, world), options->height * seconds);
    }
    self->velocity = scale3(sub3(self->body.shape.center, start), 1 / seconds);
    self->position = feet_of(self);
    animate(self, options, wish, seconds);
}
