#include "scene/objects/gameplay/vehicle_effects.h"

#include "motion/step.h"
#include "scene/objects/effects/lights.h"
#include "scene/objects/gameplay/vehicle_state.h"

static void pose_wheel(object *wheel, int index, const vehicle_state *state, float fraction) {
    const vehicle *before = &state->before, *now = &state->now;
    double rolled = before->rolled + (now->rolled - before->rolled) * fraction;
    float steering = index < 2 ? mixf(before->wheel_angle, now->wheel_angle, fraction) : 0;
    wheel->joint_turn = f3((float)fmod(rolled / state->wheel_radii[index], 2 * PI), steering, 0);
    wheel->joint_shift.y =
        mixf(before->wheel_travel[index], now->wheel_travel[index], fraction) / maxf(state->mover.scale.y, 1e-6f);
}

static void pose_chassis(object *chassis, const vehicle_state *state, float fraction) {
    const vehicle *before = &state->before, *now = &state->now;
    chassis->joint_turn = f3(mixf(before->pitch.value, now->pitch.value, fraction), 0,
                             mixf(before->roll.value, now->roll.value, fraction));
    chassis->joint_shift.y = mixf(before->heave.value, now->heave.value, fraction) / maxf(state->mover.scale.y, 1e-6f);
}

void vehicle_update(object *self, scene *scene) {
    vehicle_data *data = self->data;
    const vehicle_state *state = self->state;
    data->fraction = step_fraction(&scene->simulation);
    mover_interpolate(self, scene);
    EACH(each, data->mover.parts) {
        object *part = each->part;
        part->joint_turn = part->joint_shift = splat3(0);
        if (each->role == ROLE_HEADLIGHT) part->switched_off = !headlights_are_on(self);
        if (each->role == ROLE_BRAKE_LIGHT) part->switched_off = !(state && state->now.braking);
        if (each->role == ROLE_BOOST) part->switched_off = !(state && state->boosting);
        if (state && each->role == ROLE_CHASSIS) pose_chassis(part, state, data->fraction);
        if (state && each->role < WHEEL_COUNT) pose_wheel(part, each->role, state, data->fraction);
    }
}

static bool has_own_headlights(const vehicle_data *data) {
    EACH(each, data->mover.parts)
        if (each->role == ROLE_HEADLIGHT && each->part->type == &spot_light_type) return true;
    return false;
}

/// Puts the beams' halo on each of the body's headlight parts. False if it has none at its front.
static bool emit_lens_halos(const object *self, const matrix *placed, light lamp, frame *frame) {
    const float half_length = ((const mover_state *)self->state)->size.z / 2;
    bool found = false;
    EACH(each, ((const vehicle_data *)self->data)->mover.parts) {
        if (each->role != ROLE_HEADLIGHT) continue;
        EACH(copy, each->part->instances) {
            // A part that is modelled in place has its origin at the car's, which says nothing about the lens.
            const float3 lens = copy->column[3].xyz;
            if (dot3(sub3(lens, placed->column[3].xyz), placed->column[2].xyz) < half_length / 2) continue;
            frame_add_halo(frame, &lamp, lens);
            found = true;
        }
    }
    return found;
}

static void emit_headlights(const object *self, frame *frame) {
    const vehicle_data *data = self->data;
    const float3 size = ((const mover_state *)self->state)->size;
    const mover_sample moment = mover_at(self, data->fraction);
    const matrix placed = matrix_compose(moment.position, moment.rotation, splat3(1));
    light lamp = data->beams.lamp;
    lamp.kind = LIGHT_SPOT;
    lamp.inner_angle = radians(minf(lamp.inner_angle, lamp.outer_angle));
    lamp.outer_angle = radians(lamp.outer_angle);
    if (!is_set(lamp.position.x)) {
        // The beams start ahead of the body, which would otherwise be lit by them from a few centimetres.
        lamp.position = mul3(size, f3(0.31f, 0.52f, 0.485f));
        if (emit_lens_halos(self, &placed, lamp, frame)) lamp.halo = 0;
    }
    for (int side = 0; side < 2; side++) {
        frame_add_light(frame, lamp, &placed);
        lamp.position.x *= -1;
        lamp.direction.x *= -1;
    }
}

static void emit_box_occluder(const object *self, frame *frame) {
    const float3 size = ((const mover_state *)self->state)->size;
    const mover_sample moment = mover_at(self, ((const vehicle_data *)self->data)->fraction);
    const float3 floor = add3(moment.position, quaternion_rotate(moment.rotation, f3(0, 0.14f * size.x, 0)));
    PUSH(frame->box_occluders,
         (frame_box_occluder){matrix_compose(floor, moment.rotation, splat3(1)), f2(size.x / 2, size.z / 2)});
}

static void emit_shock_waves(const object *self, float3 center, frame *frame) {
    const vehicle_state *state = self->state;
    const float lag = (1 - ((const vehicle_data *)self->data)->fraction) * STEP_SECONDS, length = state->mover.size.z;
    for (int i = 0; i < MAX_SHOCK_WAVES && state->shock_times[i] > 0; i++) {
        float left = saturate((state->shock_times[i] + lag) / SHOCK_WAVE_SECONDS);
        PUSH(frame->shock_waves, (frame_shock_wave){center, length * mixf(1.6f, 0.2f, left), sqrtf(left)});
    }
}

static void emit_engine(const object *self, float3 center, frame *frame) {
    const vehicle_data *data = self->data;
    const vehicle_state *state = self->state;
    float speed = length3(mover_at(self, data->fraction).velocity) / maxf(data->max_speed, 1);
    frame_voice voice = sound_voice(&data->sound, self, 0, center);
    voice.pitch *= 0.7f + 1.7f * minf(speed, 2) + 0.1f * state->throttle;
    voice.volume *= 0.6f + 0.4f * state->throttle;
    PUSH(frame->voices, voice);
}

void vehicle_emit(const object *self, const matrix *transform, frame *frame) {
    const vehicle_data *data = self->data;
    const vehicle_state *state = self->state;
    mover_emit_pose(self, data->posed, transform, frame);
    if (!state) return;
    const float3 center = add3(transform->column[3].xyz, f3(0, state->mover.size.y / 2, 0));
    if (headlights_are_on(self) && data->beams.given && !has_own_headlights(data)) emit_headlights(self, frame);
    if (self->values.cast_shadow) emit_box_occluder(self, frame);
    emit_shock_waves(self, center, frame);
    if (data->sound.given) emit_engine(self, center, frame);
}
