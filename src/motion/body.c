#include "motion/body.h"

enum { MAX_SLIDES = 6, MAX_PUSHES = 6 };

/// A slope of exactly the limit is ground, however its cosine rounds.
static const float SLOPE_TOLERANCE = 1e-4f;
/// A sheer wall is never ground, whatever the slope limit.
static const float MIN_GROUND_NORMAL_Y = 0.01f;
/// A surface that faces further down than 45 degrees is a ceiling, which a body may slide along.
static const float CEILING_NORMAL_Y = -0.7f;
/// A wall that leans back less than this carries no weight.
static const float MIN_SUPPORT_NORMAL_Y = 0.05f;
/// A second hit this early in a move is the other side of a crease.
static const float CREASE_MAX_FRACTION = 0.1f;
/// In m/s. Less speed back into the previous surface is rounding.
static const float CREASE_MIN_SPEED = 1e-4f;
/// Surfaces within 60 degrees of each other form a bend, which a body slides round.
static const float CREASE_MAX_COSINE = 0.5f;
/// Of the radius. A body that cannot get out of a deeper overlap is wedged.
static const float MAX_OVERLAP_FRACTION = 0.02f;

static bool is_gentle(float3 normal, body_limits limits) {
    return normal.y >= maxf(cosf(limits.max_slope) - SLOPE_TOLERANCE, MIN_GROUND_NORMAL_Y);
}

bool find_ground(const collision_world *world, body_limits limits, float3 from, float range, approach *found) {
    contact hit;
    if (!collision_sweep(world, (capsule){.center = from, .radius = 0.005f}, f3(0, -range, 0), &hit)) return false;
    *found = hit.touch;
    return is_gentle(hit.touch.normal, limits);
}

/// Whether a touch is with ground, and if so which way that faces. At a low edge, the surface beyond it decides.
static bool is_ground(const body *self, const collision_world *world, body_limits limits, approach touch,
                      float3 *normal) {
    bool gentle = is_gentle(touch.normal, limits);
    bool low = touch.normal.y >= maxf(1 - limits.step / self->shape.radius, 0.2f);
    *normal = touch.normal;
    if (!touch.on_edge || !(gentle || low)) return gentle;
    float3 beyond = add_scaled3(touch.point, normalize3(horizontal_part(touch.normal)), -0.02f);
    approach top;
    if (!find_ground(world, limits, add3(beyond, f3(0, 0.06f, 0)), 0.12f, &top)) return gentle;
    *normal = top.normal;
    return true;
}

/// Takes away the part of `v` that goes into a surface, and gives `bounce` times as much back.
static float3 deflect(float3 v, float3 normal, float bounce) {
    return add_scaled3(v, normal, (1 + bounce) * maxf(-dot3(v, normal), 0));
}

/// A steep slope stops a body as an upright wall would, so that no speed carries it up. It may still slide down.
static float3 deflect_off_wall(float3 v, float3 normal, float bounce) {
    if (normal.y > CEILING_NORMAL_Y) v = deflect(v, normalize3(horizontal_part(normal)), bounce);
    return deflect(v, normal, 0);
}

static void move_to_contact(capsule *shape, float3 move, const contact *hit) {
    shape->center = add_scaled3(add_scaled3(shape->center, move, hit->fraction), hit->touch.normal, BODY_SKIN);
}

float body_shift(body *self, const collision_world *world, float3 move) {
    contact hit;
    if (!collision_sweep(world, self->shape, move, &hit)) {
        self->shape.center = add3(self->shape.center, move);
        return 1;
    }
    move_to_contact(&self->shape, move, &hit);
    return hit.fraction;
}

/// Raises a body over an edge, by no more than the rest of its move needs, so that a kerb does not throw it upward.
static float lift_over(body *self, const collision_world *world, float3 normal, float3 move) {
    float rise = minf(-dot3(move, normal) / normal.y, self->shape.radius * (1 - normal.y) + BODY_SKIN);
    return rise > 0 ? rise * body_shift(self, world, f3(0, rise, 0)) : 0;
}

static void note_wall(body_move_result *movement, float3 velocity, float3 normal) {
    float3 level = normalize3(horizontal_part(normal));
    movement->propped |= normal.y > MIN_SUPPORT_NORMAL_Y;
    if (movement->met_wall && -dot3(velocity, level) <= movement->impact) return;
    movement->met_wall = true;
    movement->impact = maxf(-dot3(velocity, level), 0);
    movement->wall_normal = level;
}

body_move_result body_advance(body *self, const collision_world *world, body_limits limits, float seconds) {
    body_move_result movement = {0};
    const float3 start = self->shape.center;
    float3 last_normal = splat3(0);
    for (int slide = 0; slide < MAX_SLIDES; slide++) {
        float3 move = scale3(self->velocity, seconds), normal;
        contact hit;
        if (!collision_sweep(world, self->shape, move, &hit)) {
            self->shape.center = add3(self->shape.center, move);
            break;
        }
        move_to_contact(&self->shape, move, &hit);
        seconds *= 1 - hit.fraction;
        bool on_ground = is_ground(self, world, limits, hit.touch, &normal);
        if (on_ground) {
            movement.met_ground = true;
            self->velocity = deflect(self->velocity, normal, 0);
            if (hit.touch.on_edge)
                movement.lifted += lift_over(self, world, hit.touch.normal, scale3(self->velocity, seconds));
        } else {
            note_wall(&movement, self->velocity, normal);
            // A gentle touch does not bounce, so that leaning on a wall is steady.
            self->velocity = deflect_off_wall(self->velocity, normal, movement.impact > 1 ? limits.bounce : 0);
        }
        // Thrown back at the surface before, the body can only go along the crease between the two.
        if (hit.fraction < CREASE_MAX_FRACTION && dot3(self->velocity, last_normal) < -CREASE_MIN_SPEED &&
            dot3(normal, last_normal) < CREASE_MAX_COSINE) {
            float3 crease = normalize3(cross3(normal, last_normal));
            self->velocity = scale3(crease, dot3(self->velocity, crease));
        }
        last_normal = normal;
    }
    // Keeping clear of each side in turn could work the body into a gap that narrows.
    if (movement.met_wall && !body_separate(self, world)) self->shape.center = start;
    return movement;
}

bool body_settle(body *self, const collision_world *world, body_limits limits, float range) {
    body lowered = *self;
    float3 move = f3(0, -range, 0);
    contact hit;
    self->grounded = false;
    // At the foot of a steep slope the body meets that first, and slips down it to the ground.
    for (int slide = 0; slide < 3 && collision_sweep(world, lowered.shape, move, &hit); slide++) {
        if (is_ground(&lowered, world, limits, hit.touch, &lowered.ground_normal)) {
            lowered.shape.center = add_scaled3(lowered.shape.center, move, hit.fraction);
            lowered.shape.center.y += BODY_SKIN;
            lowered.grounded = true;
            lowered.ground_point = hit.touch.point;
            lowered.carrier = hit.solid->moves ? (size_t)(hit.solid - world->moving.items) + 1 : 0;
            *self = lowered;
            break;
        }
        move_to_contact(&lowered.shape, move, &hit);
        move = deflect(scale3(move, 1 - hit.fraction), hit.touch.normal, 0);
    }
    return self->grounded;
}

bool body_separate(body *self, const collision_world *world) {
    contact hit;
    for (int push = 0; push < MAX_PUSHES; push++) {
        if (!collision_overlap(world, self->shape, &hit)) return true;
        // Swept, so that one thing never pushes the body through another.
        body_shift(self, world, scale3(hit.touch.normal, BODY_SKIN - hit.touch.gap));
    }
    return !collision_overlap(world, self->shape, &hit) || hit.touch.gap > -MAX_OVERLAP_FRACTION * self->shape.radius;
}

float body_ride(body *self, const collision_world *world) {
    if (world->moving.count == 0) return 0;
    float turn = 0;
    if (self->grounded && self->carrier > 0 && self->carrier <= world->moving.count) {
        const matrix *shift = &world->moving.items[self->carrier - 1].shift;
        float3 move = sub3(transform_point(shift, self->shape.center), self->shape.center);
        // The ground has moved already, so only what stands still can be in the way.
        collision_world still = *world;
        still.moving.count = 0;
        body_shift(self, &still, move);
        self->ground_point = transform_point(shift, self->ground_point);
        turn = atan2f(shift->column[2].x, shift->column[2].z);
    }
    body_separate(self, world);
    return turn;
}

void body_arrive(body *self, const collision_world *world, body_limits limits) {
    const float3 center = self->shape.center;
    const capsule point = {.center = center, .radius = 0.01f};
    const float depth = center.y - world->bounds.min.y + 1, rise = world->bounds.max.y - center.y + 1;
    const float half_height = fabsf(self->shape.half_axis.y) + self->shape.radius;
    contact hit;
    if (rise > 1 && !collision_sweep(world, point, f3(0, -maxf(depth, 2 * half_height), 0), &hit) &&
        collision_sweep(world, point, f3(0, rise, 0), &hit))
        self->shape.center.y = hit.touch.point.y + half_height;
    // Rising clear of a slope keeps its place on the map, which being pushed out of it would not.
    body raised = *self;
    raised.shape.center.y += half_height;
    if (collision_overlap(world, self->shape, &hit) && !collision_overlap(world, raised.shape, &hit) &&
        body_settle(&raised, world, limits, 2 * half_height))
        *self = raised;
    body_separate(self, world);
    body_settle(self, world, limits, limits.step);
}
