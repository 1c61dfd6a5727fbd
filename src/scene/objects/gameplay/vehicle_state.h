// What a vehicle's two files share: vehicle.c drives it, and vehicle_effects.c draws it and makes it heard.
#pragma once

#include "motion/vehicle.h"
#include "scene/objects/effects/sound.h"
#include "scene/objects/gameplay/mover.h"

enum { MAX_SHOCK_WAVES = 4 };
#define SHOCK_WAVE_SECONDS 1.2f

/// The wheels come first, in their own order.
typedef enum vehicle_role { ROLE_CHASSIS = WHEEL_COUNT, ROLE_HEADLIGHT, ROLE_BRAKE_LIGHT, ROLE_BOOST } vehicle_role;

typedef struct headlight_values {
    bool given;
    light lamp; ///< Its angles are in degrees.
} headlight_values;

typedef struct vehicle_data {
    mover_data mover;
    float max_speed, boost_factor, acceleration, grip, max_slope, bounce;
    float2 size;
    bool headlights;
    headlight_values beams;
    sound_values sound;

    struct pose *posed; ///< Of a model, or null.
    float fraction;     ///< How far through the last step it was last drawn.
} vehicle_data;

typedef struct vehicle_state {
    mover_state mover;
    vehicle before, now;
    float wheel_radii[WHEEL_COUNT];
    bool lights_switched, boosting;
    float throttle;                     ///< Smoothed, for the engine's sound.
    float shock_times[MAX_SHOCK_WAVES]; ///< How long each has left, newest first.
} vehicle_state;

static inline bool headlights_are_on(const object *self) {
    const vehicle_state *state = self->state;
    return ((const vehicle_data *)self->data)->headlights != (state && state->lights_switched);
}
