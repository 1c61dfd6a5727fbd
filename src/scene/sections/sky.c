#include "scene/sections/sky.h"

#include "base/hash.h"
#include "nature/sky.h"

static const property sky_rows[] = {
    FLOAT(sky_values, clouds, .max = 1, .help = "Cover, from a clear sky to overcast"),
    FLOAT(sky_values, cloud_shadows, .initial = {1}, .max = 1,
          .help = "How far a cloud dims the sun where it hides it. 0 lights all the ground alike"),
    FLOAT(sky_values, haze, .initial = {1}, .max = 30, .fixed = true,
          .help = "How hazy the air is: 0 is pure air, and 1 a clear day"),
    FLOAT(sky_values, brightness, .initial = {2.5f},
          .help = "The sky's brightness against the sun's. 1 is physical, and looks dark on a screen"),
    FLOAT(sky_values, adapt, .initial = {0.6f}, .max = 1,
          .help = "Auto-exposure: how far it makes up for the fading light of dusk and night"),
    FLOAT(sky_values, moon, .initial = {1}, .max = 100,
          .help = "The moon's brightness. At night it takes the sun's place"),
    VEC3(sky_values, moon_direction, .initial = {UNSET}, SIGNED, .absent = "rises as the sun sets",
         .help = "The direction in which the moon's light travels"),
    FLOAT(sky_values, stars, .initial = {1}, .help = "The stars' brightness"),
    COLOR(sky_values, ground_color, .initial = {0.16f, 0.15f, 0.12f},
          .help = "The colour of what lies below the horizon"),
    INT(sky_values, seed, SIGNED, .help = "Varies the clouds"),
};
const property_table sky_table = {ROWS(sky_values, sky_rows)};

static const float FULL_MOON = 0.002f, AIRGLOW = 1e-5f; // Far above nature's, as night looks to an adapted eye.

typedef struct sky_state {
    atmosphere *air;
    image *clear;
    uint64_t baked;
    float irradiance;
} sky_state;

static void destroy_state(void *value) {
    sky_state *state = value;
    atmosphere_destroy(state->air);
    image_release(state->clear);
    free(state);
}

void sky_build(sky_values *values, json_object *section, assets *cache, report *report) {
    values->changes = has_tracks(section);
    uint64_t key = HASH_VALUE(hash_text(0, "sky"), values->haze);
    values->state = assets_find(cache, key);
    if (values->state) return;
    sky_state made = {atmosphere_create(values->haze), .clear = image_create(256, 128, IMAGE_RGBA32F, report)};
    values->state = assets_add(cache, key, copy_bytes(&made, sizeof made), destroy_state);
}

static float3 toward_moon(const sky_values *values, float3 toward_sun) {
    if (is_set(values->moon_direction.x) && length3(values->moon_direction) > 0)
        return normalize3(scale3(values->moon_direction, -1));
    return normalize3(f3(-toward_sun.x + 0.1f, 0.25f - toward_sun.y, -toward_sun.z));
}

static void bake_clear_sky(sky_state *state, const sky_options *options, workers *pool) {
    uint64_t key = HASH_VALUE(1, *options);
    if (key == state->baked) return;
    sky_bake(state->air, options, state->clear, pool);
    state->irradiance = luminance(sky_irradiance(state->clear));
    state->baked = key;
}

void sky_emit(const sky_values *values, int scene_seed, workers *pool, frame *frame) {
    const float noon_irradiance = 0.06f;

    light default_sun = {.direction = normalize3(f3(0.4f, -0.8f, -0.45f)),
                         .color = splat3(1),
                         .intensity = 3,
                         .angular_size = radians(0.53f),
                         .steady = true};
    light *sun = frame->suns.count > 0 ? frame->suns.items : &default_sun;
    sky_state *state = values->state;
    if (!state->clear) return;
    float3 toward_sun = scale3(sun->direction, -1);
    const sky_options options = {toward_sun, toward_moon(values, toward_sun), FULL_MOON * values->moon, AIRGLOW,
                                 values->ground_color};
    bake_clear_sky(state, &options, pool);

    float gain = powf(maxf(noon_irradiance / maxf(state->irradiance, 1e-9f), 1), values->adapt);
    float3 unit = scale3(sun->color, sun->intensity * gain),
           moonlight = scale3(sky_moon_color(), options.moon_strength);
    float3 sun_high = atmosphere_transmittance(state->air, CLOUD_ALTITUDE, toward_sun),
           sun_low = atmosphere_transmittance(state->air, 0, toward_sun);
    float3 moon_high = mul3(moonlight, atmosphere_transmittance(state->air, CLOUD_ALTITUDE, options.toward_moon));
    float3 moon_low = mul3(moonlight, atmosphere_transmittance(state->air, 0, options.toward_moon));
    // The moon fades in only once the sun has left, so the change of direction cannot be seen.
    bool sun_on_clouds = max_component3(sun_high) > 0, sun_on_ground = max_component3(sun_low) > 0;
    float night = smoothstep(-0.05f, -0.14f, toward_sun.y), disc = maxf(sun->angular_size, radians(0.8f)) / 2;
    frame->environment.tint = mul3(frame->environment.tint, scale3(unit, values->brightness));
    frame->environment.rotation = 0;
    frame->environment.sky = (frame_sky){
        .clear = state->clear,
        .key = HASH_VALUE(hash_mix(state->baked, (uint64_t)(uint32_t)values->seed << 32 | (uint32_t)scene_seed),
                          values->clouds) ^
               HASH_VALUE(2, values->haze),
        .changes = !sun->steady || values->changes,
        .clouds = {values->clouds, (uint32_t)hash_mix((uint64_t)scene_seed, (uint64_t)values->seed),
                   .toward_light = sun_on_clouds ? toward_sun : options.toward_moon,
                   .light = sun_on_clouds ? sun_high : scale3(moon_high, night)},
        .toward_sun = toward_sun,
        .sun_radiance = scale3(mul3(unit, sun_low), 0.02f / (PI * disc * disc)),
        .sun_radius = disc,
        .toward_moon = options.toward_moon,
        .moon_radiance =
            scale3(mul3(unit, normalize3(add3(normalize3(moon_low), splat3(1)))), 10 * max_component3(moon_low)),
        .stars = values->stars * night * max_component3(unit) * 0.002f,
        .cloud_shadows = values->cloud_shadows,
    };
    sun->color = scale3(mul3(sun->color, sun_on_ground ? sun_low : scale3(moon_low, night)),
                        gain * sunlight_under(values->clouds));
    if (!sun_on_ground) sun->direction = scale3(options.toward_moon, -1);
}
