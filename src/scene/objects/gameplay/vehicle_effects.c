#include "motion/step.h"
#include "scene/objects/gameplay/vehicle_state.h"
#include "scene/objects/types.h"

static void pose_wheel(object *wheel, int index, const vehicle_state *state, float share) {
    const vehicle *before = &state->before, *now = &state->now;
    double rolled = before->rolled + (now->rolled - before->rolled) * share;
    float steering = index < 2 ? mixf(before->wheel_angle, now->wheel_angle, share) : 0;
    wheel->joint_turn = f3((float)fmod(rolled / state->wheel_radii[index], 2 * PI), steering, 0);
    wheel->joint_shift.y =
        mixf(before->wheel_travel[index], now->wheel_travel[index], share) / maxf(state->mover.scale.y, 1e-6f);
}

static void pose_chassis(object *chassis, const vehicle_state *state, float share) {
    const vehicle *before = &state->before, *now = &state->now;
    chassis->joint_turn =
        f3(mixf(before->pitch.value, now->pitch.value, share), 0, mixf(before->roll.value, now->roll.value, share));
    chassis->joint_shift.y = mixf(before->heave.value, now->heave.value, share) / maxf(state->mover.scale.y, 1e-6f);
}

void vehicle_update(object *self, scene *world) {
    vehicle_data *data = self->data;
    const vehicle_state *state = self->state;
    data->share = step_share(world);
    mover_show(self, world);
    EACH(each, data->mover.parts) {
        object *part = each->part;
        part->joint_turn = part->joint_shift = splat3(0);
        if (each->role == ROLE_HEADLIGHT) part->switched_off = !headlights_are_on(self);
        if (each->role == ROLE_BRAKE_LIGHT) part->switched_off = !(state && state->now.braking);
        if (each->role == ROLE_BOOST) part->switched_off = !(state && state->boosting);
        if (state && each->role == ROLE_CHASSIS) pose_chassis(part, state, data->share);
        if (state && each->role < WHEEL_COUNT) pose_wheel(part, each->role, state, data->share);
    }
}

static bool has_own_beams(const vehicle_data *data) {
    EACH(each, data->mover.parts)
        if (each->role == ROLE_HEADLIGHT && each->part->type == &spot_light_type) return true;
    return false;
}

static void emit_beams(const object *self, frame *contents) {
    const vehicle_data *data = self->data;
    const float3 size = ((const mover_state *)self->state)->size;
    const mover_moment moment = mover_at(self, data->share);
    const matrix placed = matrix_compose(moment.position, moment.rotation, splat3(1));
    light lamp = data->beams.lamp;
    lamp.kind = LIGHT_SPOT;
    lamp.inner_angle = radians(minf(lamp.inner_angle, lamp.outer_angle));
    lamp.outer_angle = radians(lamp.outer_angle);
    if (!is_set(lamp.position.x)) lamp.position = mul3(size, f3(0.31f, 0.52f, 0.485f));
    for (int side = 0; side < 2; side++) {
        frame_add_light(contents, lamp, &placed);
        lamp.position.x *= -1;
        lamp.direction.x *= -1;
    }
}

static void emit_underside(const object *self, frame *contents) {
    const float3 size = ((const mover_state *)self->state)->size;
    const mover_moment moment = mover_at(self, ((const vehicle_data *)self->data)->share);
    const float3 floor = add3(moment.position, quaternion_rotate(moment.rotation, f3(0, 0.14f * size.x, 0)));
    PUSH(contents->undersides,
         (frame_underside){matrix_compose(floor, moment.rotation, splat3(1)), f2(size.x / 2, size.z / 2)});
}

static void emit_shock_waves(const object *self, float3 center, frame *contents) {
    const vehicle_state *state = self->state;
    const float lag = (1 - ((const vehicle_data *)self->data)->share) * STEP_SECONDS, length = state->mover.size.z;
    for (int i = 0; i < MAX_SHOCK_WAVES && state->shock_times[i] > 0; i++) {
        float left = saturate((state->shock_times[i] + lag) / SHOCK_WAVE_SECONDS);
        PUSH(contents->shock_waves, (frame_shock_wave){center, length * mixf(6, 0.15f, left * sqrtf(left)), left});
    }
}

static void emit_engine(const object *self, float3 center, frame *contents) {
    const vehicle_data *data = self->data;
    const vehicle_state *state = self->state;
    float speed = length3(mover_at(self, data->share).velocity) / maxf(data->max_speed, 1);
    frame_voice voice = sound_voice(&data->sound, self, 0, center);
    voice.pitch *= 0.7f + 1.7f * minf(speed, 2) + 0.1f * state->throttle;
    voice.volume *= 0.6f + 0.4f * state->throttle;
    PUSH(contents->voices, voice);
}

void vehicle_emit(const object *self, const matrix *world, frame *contents) {
    const vehicle_data *data = self->data;
    const vehicle_state *state = self->state;
    mover_emit_pose(self, data->posed, world, contents);
    if (!state) return;
    const float3 center = add3(world->column[3].xyz, f3(0, state->mover.size.y / 2, 0));
    if (headlights_are_on(self) && data->beams.given && !has_own_beams(data)) emit_beams(self, contents);
    if (self->values.cast_shadow) emit_underside(self, contents);
    emit_shock_waves(self, center, contents);
    if (data->sound.given) emit_engine(self, center, contents);
}
