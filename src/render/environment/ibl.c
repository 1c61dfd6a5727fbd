#include "render/environment/ibl.h"

#include "image/ibl/atlas.h"
#include "image/panorama.h"
#include "render/environment/brdf_lut.h"

#include <float.h>

static void ensure_brdf_lut(device *device, texture *texture) {
    if (!texture_ensure(device, texture, (texture_spec){FORMAT_RGBA32F, 2 * BRDF_LUT_COLUMNS, .height = BRDF_LUT_ROWS}))
        return;
    float4(*lut)[2 * BRDF_LUT_COLUMNS] = allocate(BRDF_LUT_ROWS, sizeof *lut);
    brdf_lut_fill(lut);
    texture_write(texture, 0, 0, lut);
    free(lut);
}

int probe_layer(const frame *frame, int probe, probe_stage stage) {
    if (stage == PROBES_DARK) return 0;
    return 1 + probe + (stage == PROBES_LIVE && frame->probes.items[probe].live ? probe_count(frame) : 0);
}

static int layer_count(const frame *frame) {
    int last = 0;
    for (int i = 0; i < probe_count(frame); i++) last = maxi(last, probe_layer(frame, i, PROBES_LIVE));
    return last + 1;
}

// As wide as the gaps between an irradiance probe's rays, so that they cannot miss a sun in it.
static bool keep_blurred(ibl *ibl, const image *atlas, report *report) {
    enum { WIDTH = 32, HEIGHT = 16 };
    const float roughness = 0.35f;
    if (!ibl->blurred) ibl->blurred = image_create(WIDTH, HEIGHT, IMAGE_RGBA32F, report);
    if (!ibl->blurred) return false;
    for (int y = 0; y < HEIGHT; y++) {
        for (int x = 0; x < WIDTH; x++) {
            const float3 direction = panorama_direction(f2(((float)x + 0.5f) / WIDTH, ((float)y + 0.5f) / HEIGHT));
            ibl->blurred->colors[y * WIDTH + x].xyz = ibl_atlas_sample(atlas, direction, roughness);
        }
    }
    return true;
}

static void store_roof(image *atlas, const probe_roof *roof) {
    float4 *corner = atlas->colors + (ptrdiff_t)(IBL_ATLAS_HEIGHT - ROOF_SIZE + 1) * IBL_ATLAS_WIDTH - ROOF_SIZE;
    for (int i = 0; i < ROOF_SIZE * ROOF_SIZE; i++)
        corner[i / ROOF_SIZE * IBL_ATLAS_WIDTH + i % ROOF_SIZE].x = roof->heights[i];
}

bool ibl_write_layer(ibl *ibl, const image *panorama, const probe_roof *roof, int layer, workers *workers,
                     report *report) {
    image *atlas = ibl_prefilter(panorama, workers, report);
    if (!atlas) return false;
    if (roof) store_roof(atlas, roof);
    texture_write(&ibl->atlases, 0, layer, atlas->pixels);
    if (layer == 0)
        ibl->mean_irradiance =
            mix3(ibl_atlas_sample(atlas, f3(0, 1, 0), 1), ibl_atlas_sample(atlas, f3(0, -1, 0), 1), 0.5f);
    const bool ok = layer != 0 || keep_blurred(ibl, atlas, report);
    image_release(atlas);
    return ok;
}

// Null where a uniform colour needs no atlas.
static image *lighting_panorama(ibl *ibl, const frame *frame, report *report) {
    const frame_environment *environment = &frame->environment;
    if (environment->sky.clear) return ibl->sky.panorama;
    if (environment->panorama || frame->probes.count == 0) return environment->panorama;
    if (!ibl->white) ibl->white = image_create(1, 1, IMAGE_RGBA32F, report);
    if (ibl->white) ibl->white->colors[0] = f4(1, 1, 1, 1);
    return ibl->white;
}

bool ibl_update(const draw_context *context, ibl *ibl, report *report) {
    const frame_environment *environment = &context->frame->environment;
    const frame_sky *sky = &environment->sky;
    ensure_brdf_lut(context->device, &ibl->brdf_lut);
    const int sky_size = context->quality->sky_size / (sky->changes ? 3 : 1); // A changing sky is baked in every frame.
    if (sky->clear && !sky_dome_update(&ibl->sky, sky, sky_size, context->device, context->workers, report))
        return false;
    image *panorama = lighting_panorama(ibl, context->frame, report);
    const texture_spec spec = {FORMAT_RGBA32F, IBL_ATLAS_WIDTH, IBL_ATLAS_HEIGHT,
                               .layers = maxi(layer_count(context->frame), ibl->atlases.spec.layers)};
    const bool is_new = panorama && texture_ensure(context->device, &ibl->atlases, spec);
    ibl->generation += is_new;
    if (panorama && (is_new || panorama != ibl->filtered) &&
        !ibl_write_layer(ibl, panorama, NULL, 0, context->workers, report))
        return false;
    image_retain(panorama);
    image_release(ibl->filtered);
    ibl->filtered = panorama;
    ibl->ambient = mul3(panorama ? ibl->mean_irradiance : splat3(1), scale3(environment->tint, environment->lighting));
    return true;
}

static shader_murk murk_of(const ibl *ibl, const frame *frame, const view *view) {
    const float calm_margin = 0.02f; // In metres.
    const frame_water *water = view->submerged_in;
    if (!water) return (shader_murk){0};
    float3 daylight = ibl->ambient;
    EACH(sun, frame->suns)
        daylight = add_scaled3(daylight, sun->color, sun->intensity * maxf(-sun->direction.y, 0) / PI);
    const float top = water->transform.column[3].y + (water->sea ? water->sea_options->wave_height : 0) + calm_margin;
    // Looking straight down, into water that darkens, gives half of this: the colour that deep water has from above.
    return SHADER_MURK(.extinction = water_extinction(&water->material), .surface = view->surface_height - view->eye.y,
                       .color = scale3(mul3(water->material.color, daylight), 2), .top = top - view->eye.y);
}

environment_inputs environment_inputs_of(const ibl *ibl, const frame *frame, const view *view, probe_stage stage) {
    const float3 eye = view->eye;
    const frame_environment *environment = &frame->environment;
    const frame_fog *fog = &frame->fog;
    const bool fog_follows_sky = isnan(fog->color.x);
    const int probes = environment->lighting ? probe_count(frame) : 0;
    const transport *baked = &ibl->volume.transport;
    const texture *irradiance_probes = irradiance_volume_probes(&ibl->volume, stage != PROBES_LIVE);
    environment_inputs inputs =
        ENVIRONMENT_INPUTS(.tint = environment->lighting ? environment->tint : splat3(0),
                           .rotation = f2(cosf(environment->rotation), sinf(environment->rotation)),
                           .has_bounces = irradiance_probes != NULL, .has_probes = probes > 0, .probe_count = probes,
                           .has_fog = fog->given, .fog_from_atlas = fog->given && fog_follows_sky && ibl->filtered,
                           .fog_color = scale3(fog_follows_sky ? environment->tint : fog->color, fog->brightness),
                           .fog_density = fog->density, .fog_falloff = fog->falloff, .fog_height = fog->height,
                           .volume_corner = add3(sub3(baked->scene.center, eye), baked->tree.corner),
                           .volume_scale = irradiance_probes ? 1 / baked->tree.size : 0,
                           .mean_sky = dot3(ibl->ambient, splat3(1)), .is_submerged = view->submerged_in != NULL,
                           .murk = murk_of(ibl, frame, view),
                           .atlas = sampled(ibl->filtered ? &ibl->atlases : NULL, SAMPLER_BILINEAR),
                           .brdf_lut = sampled(&ibl->brdf_lut, SAMPLER_NEAREST),
                           .probe_cells = sampled(irradiance_probes ? &ibl->volume.cells : NULL, SAMPLER_NEAREST),
                           .irradiance_probes = sampled(irradiance_probes, SAMPLER_NEAREST));
    for (int i = 0; i < probes; i++) {
        const frame_probe *probe = &frame->probes.items[i];
        inputs.probes[i] =
            SHADER_PROBE(.position = sub3(probe->position, eye),
                         .intensity = stage == PROBES_DARK ? 0 : probe->intensity,
                         .center = sub3(box_center(probe->box), eye), .layer = (float)probe_layer(frame, i, stage),
                         .half_size = scale3(box_size(probe->box), 0.5f),
                         .lowest_roof = stage == PROBES_DARK ? FLT_MAX : ibl->lowest_roofs[i],
                         .roof_slopes = probe->roof);
    }
    return inputs;
}

void ibl_free(ibl *ibl) {
    texture_free(&ibl->brdf_lut);
    texture_free(&ibl->atlases);
    sky_dome_free(&ibl->sky);
    image_release(ibl->filtered);
    image_release(ibl->blurred);
    image_release(ibl->white);
    irradiance_volume_free(&ibl->volume);
}
