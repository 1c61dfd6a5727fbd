#include "motion/vehicle.h"

static const float REVERSE_FRACTION = 0.3f, ROLLING_DRAG = 2.5f, WALL_FRICTION = 0.5f;
/// Of `max_speed`: the most that the engine holds against the handbrake of a drift.
static const float DRIFT_SPEED_FRACTION = 0.5f;
/// In m/s^2, for a car that rolls straight ahead.
static const float HANDBRAKE_DRAG = 10;
/// The tyres still answer for this long after they leave the ground, so that bumps do not take the controls away.
static const float GRACE_SECONDS = 0.12f;
/// In m/s. Below this, throttle against the motion drives the other way instead of braking.
static const float MIN_BRAKING_SPEED = 0.3f;
/// In m/s. A slower car with no throttle stays put on a slope.
static const float PARKING_SPEED = 0.5f;
/// In m/s, away from the ground. The suspension absorbs anything slower.
static const float TAKE_OFF_SPEED = 1.5f;

/// The direction with that heading which lies in a plane.
static float3 forward_on(float3 normal, float heading) {
    float3 forward = heading_direction(heading);
    forward.y = -dot3(forward, normal) / normal.y;
    return normalize3(forward);
}

matrix vehicle_pose(const vehicle *self) {
    float3 forward = forward_on(self->up, self->heading);
    return (matrix){
        {with_w(cross3(self->up, forward), 0), with_w(self->up, 0), with_w(forward, 0), with_w(self->position, 1)}};
}

static float3 half_axis(const vehicle_options *options, float3 up, float heading) {
    return scale3(forward_on(up, heading), maxf(options->length - options->width, 0) / 2);
}

static void update_position(vehicle *self) {
    self->position = add_scaled3(self->body.shape.center, self->up, -self->body.shape.radius - BODY_SKIN);
}

/// Turning is not swept, so it is refused where the car would be wedged.
static void turn_to(vehicle *self, const vehicle_options *options, const collision_world *world, float3 up,
                    float heading) {
    body turned = self->body;
    turned.shape.half_axis = half_axis(options, up, heading);
    if (distance3(turned.shape.half_axis, self->body.shape.half_axis) > 1e-6f && !body_separate(&turned, world)) return;
    self->body = turned;
    self->up = up;
    self->heading = wrap_angle(heading);
}

/// Feels for the ground under each wheel, and returns the normal of the plane that fits it.
static float3 feel_ground(vehicle *self, const vehicle_options *options, const collision_world *world) {
    const matrix pose = vehicle_pose(self);
    const float half_track = 0.43f * options->width, half_base = 0.3f * options->length, range = 0.35f * options->width;
    float3 points[WHEEL_COUNT];
    for (int i = 0; i < WHEEL_COUNT; i++) {
        points[i] = transform_point(&pose, f3(i % 2 ? -half_track : half_track, 0, i < 2 ? half_base : -half_base));
        approach under;
        bool found = find_ground(world, options->limits, add3(points[i], f3(0, range, 0)), 2.5f * range, &under);
        // Over a drop, a wheel hangs a little below the plane that the car rests on.
        const float3 normal = self->body.ground_normal;
        float hanging = dot3(sub3(self->body.ground_point, points[i]), normal) / normal.y - 0.15f * range;
        float rise = found ? under.point.y - points[i].y : hanging;
        points[i].y += rise;
        self->wheel_travel[i] = clampf(rise, -0.2f * range, 0.08f * range);
    }
    return normalize3(cross3(sub3(points[0], points[3]), sub3(points[2], points[1])));
}

/// In flight the nose follows the arc a little.
static float3 flying_up(const vehicle *self) {
    float3 ahead = heading_direction(self->heading), velocity = self->body.velocity;
    float along = dot3(velocity, ahead);
    return normalize3(add_scaled3(f3(0, 1, 0), ahead, -0.7f * velocity.y * along / (square(along) + 25)));
}

static float3 tilted_up(vehicle *self, const vehicle_options *options, const collision_world *world, float seconds) {
    float3 goal = self->body.grounded ? feel_ground(self, options, world) : flying_up(self);
    float3 up = normalize3(mix3(self->up, goal, easing(self->body.grounded ? 25 : 2.5f, seconds)));
    return up.y > cosf(minf(options->limits.max_slope + 0.2f, 1.4f)) ? up : self->up;
}

vehicle vehicle_start(const vehicle_options *options, const collision_world *world, float3 position, float heading) {
    const float3 up = f3(0, 1, 0);
    const float radius = options->width / 2;
    // The car arrives as a ball, which finds the slope that it is to lie along.
    vehicle self = {.body.shape = {add_scaled3(position, up, radius + BODY_SKIN), splat3(0), radius},
                    .body.ground_normal = up,
                    .heading = heading};
    body_arrive(&self.body, world, options->limits);
    self.up = self.body.ground_normal;
    self.body.shape.half_axis = half_axis(options, self.up, heading);
    body_separate(&self.body, world);
    update_position(&self);
    return self;
}

/// The speed along its nose after the engine, the brakes and the slope have acted.
static float driven_speed(vehicle *self, const vehicle_options *options, vehicle_controls controls, float speed,
                          float slope_pull, float seconds) {
    self->braking = controls.throttle * speed < -MIN_BRAKING_SPEED;
    if (self->braking) return move_toward(speed, 0, maxf(2 * options->acceleration, 20) * seconds);
    if (controls.throttle == 0) {
        if (fabsf(speed) < PARKING_SPEED) slope_pull = 0;
        return move_toward(speed + slope_pull * seconds, 0, (ROLLING_DRAG + 0.08f * fabsf(speed)) * seconds);
    }
    const float way = controls.throttle > 0 ? 1 : -1, boost = controls.boost && way > 0 ? options->boost : 1;
    const float top = options->max_speed * (way > 0 ? boost : REVERSE_FRACTION);
    const float drift_top = DRIFT_SPEED_FRACTION * minf(top, options->max_speed);
    const float limit = controls.drift ? mixf(top, drift_top, square(self->slip)) : top;
    speed *= way;
    if (speed > limit) return way * move_toward(speed, limit, (ROLLING_DRAG + 0.8f * (speed - limit)) * seconds);
    float push = options->acceleration * square(boost) * (1 - 0.75f * square(speed / maxf(top, 1e-3f)));
    return way * minf(speed + (push * fabsf(controls.throttle) + way * slope_pull) * seconds, limit);
}

/// The handbrake drags while the wheels point the way that the car goes. In a slide, the tyres' scrub takes over.
static float handbrake_drag(const vehicle *self, float speed, float sideways) {
    const float slip_angle = atan2f(fabsf(sideways), fabsf(speed));
    return HANDBRAKE_DRAG * self->slip * (1 - smoothstep(radians(0.5f), radians(2), slip_angle));
}

static void drive(vehicle *self, const vehicle_options *options, vehicle_controls controls, float seconds) {
    const float3 normal = self->body.ground_normal;
    const float3 forward = forward_on(normal, self->heading), left = cross3(normal, forward);
    const float3 velocity = self->body.velocity;
    float speed = dot3(velocity, forward), sideways = dot3(velocity, left);

    // The tyres take sideways speed away and, unless it is a plain skid, give most of it back along the nose.
    float kept = sideways * (1 - easing(mixf(11, 2, self->slip), seconds));
    float regained = 0.85f * (square(sideways) - square(kept)) * smoothstep(0, 1, fabsf(speed / sideways));
    speed = copysignf(sqrtf(square(speed) + regained), speed);
    speed = driven_speed(self, options, controls, speed, -GRAVITY * forward.y, seconds);
    if (controls.drift && controls.throttle == 0)
        speed = move_toward(speed, 0, handbrake_drag(self, speed, sideways) * seconds);
    float limit = maxf(length2(f2(dot3(velocity, forward), sideways)), fabsf(speed));
    float3 along = add_scaled3(scale3(forward, speed), left, kept);
    along = scale3(along, minf(1, maxf(limit, options->max_speed) / maxf(length3(along), 1e-6f)));
    self->body.velocity = add_scaled3(along, normal, dot3(velocity, normal));

    // With its nose on a wall, spinning wheels still swing the car round.
    float rolling = self->blocked && fabsf(speed) < 4 ? 4 * controls.throttle : speed;
    float turn = minf(fabsf(rolling) / (1.2f * options->length), options->grip / maxf(fabsf(rolling), 1));
    turn *= self->steer * (rolling < 0 ? -1.0f : 1.0f) * (1 + 0.7f * self->slip);
    self->turn_rate = mixf(self->turn_rate, turn, easing(mixf(10, 5, self->slip), seconds));
    self->rolled += speed * seconds;
}

/// A wall scrubs off speed and loosens the tyres. It never turns the car, or it would steer it round a bend.
static void glance_off(vehicle *self, const body_move_result *movement) {
    const float3 wall = movement->wall_normal, along = f3(wall.z, 0, -wall.x);
    float speed = dot3(self->body.velocity, along);
    float scrubbed = move_toward(speed, 0, WALL_FRICTION * movement->impact);
    self->body.velocity = add_scaled3(self->body.velocity, along, scrubbed - speed);
    self->slip = maxf(self->slip, saturate(movement->impact / 12));
}

/// `slack` is how far tilting may have lifted the car off the ground.
static void travel(vehicle *self, const vehicle_options *options, const collision_world *world, float slack,
                   float seconds) {
    body *moving = &self->body;
    if (!moving->grounded) moving->velocity.y -= GRAVITY * seconds;
    body_move_result movement = body_advance(moving, world, options->limits, seconds);
    if (movement.met_wall) glance_off(self, &movement);
    self->blocked = movement.met_wall;
    if (moving->grounded || movement.met_ground) {
        // The springs hold the car to ground that falls away gently. From a ramp or a crest, it flies.
        body held = *moving;
        bool near = body_settle(&held, world, options->limits, 0.08f * options->width + slack + movement.lifted);
        float leaving = dot3(held.velocity, held.ground_normal);
        moving->grounded = false;
        if (near && leaving < TAKE_OFF_SPEED) {
            *moving = held;
            moving->velocity = add_scaled3(held.velocity, held.ground_normal, -leaving);
        }
    }
    if (movement.propped && !moving->grounded) moving->ground_normal = f3(0, 1, 0);
    self->air_time = moving->grounded || movement.propped ? 0 : self->air_time + seconds;
}

static void pull_spring(spring *self, float goal, float limit, float seconds) {
    self->rate += (110 * (goal - self->value) - 11 * self->rate) * seconds;
    self->value = clampf(self->value + self->rate * seconds, -limit, limit);
}

static void rock(vehicle *self, const vehicle_options *options, float3 acceleration, float seconds) {
    const matrix pose = vehicle_pose(self);
    pull_spring(&self->roll, clampf(0.0018f * dot3(acceleration, pose.column[0].xyz), -0.2f, 0.2f), 0.05f, seconds);
    pull_spring(&self->pitch, clampf(-0.001f * dot3(acceleration, pose.column[2].xyz), -0.2f, 0.2f), 0.025f, seconds);
    pull_spring(&self->heave, clampf(-0.002f * dot3(acceleration, self->up), -0.6f, 0.1f), 0.03f * options->width,
                seconds);
    self->wheel_angle = self->steer * mixf(0.52f, 0.2f, saturate(length3(self->body.velocity) / 35));
}

void vehicle_step(vehicle *self, const vehicle_options *options, const collision_world *world,
                  vehicle_controls controls, float seconds) {
    const float3 before = self->body.velocity;
    const float carried_turn = body_ride(&self->body, world);
    update_position(self);
    self->steer = move_toward(self->steer, controls.steer, (controls.steer * self->steer > 0 ? 5 : 9) * seconds);
    self->slip = move_toward(self->slip, controls.drift, (controls.drift ? 6 : 2) * seconds);
    if (self->air_time < GRACE_SECONDS)
        drive(self, options, controls, seconds);
    else
        self->turn_rate *= 1 - easing(3, seconds);

    float3 up = tilted_up(self, options, world, seconds);
    float slack = distance3(up, self->up) * options->length / 2;
    turn_to(self, options, world, up, self->heading + carried_turn + self->turn_rate * seconds);
    travel(self, options, world, slack, seconds);
    update_position(self);
    rock(self, options, scale3(sub3(self->body.velocity, before), 1 / seconds), seconds);
}
