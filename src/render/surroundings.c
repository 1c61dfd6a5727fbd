#include "render/surroundings.h"

#include "image/ibl/atlas.h"
#include "render/brdf_table.h"
#include "render/renderer.h"

static void bind_brdf_table(gpu *device, gpu_texture *texture) {
    if (gpu_texture_ensure(device, texture,
                           (gpu_texture_spec){GPU_RGBA32F, BRDF_TABLE_SIZE, BRDF_TABLE_SIZE, .layers = 0})) {
        float4 table[BRDF_TABLE_SIZE * BRDF_TABLE_SIZE];
        brdf_table_fill(table);
        gpu_texture_write(texture, 0, 0, table);
    }
    gpu_set_texture(device, "u_brdf_table", texture, GPU_SMOOTH);
}

static bool bake_sky(renderer *engine, const frame_sky *sky, report *out) {
    int size = engine->quality->sky_size / (sky->changes ? 3 : 1);
    return sky_dome_update(&engine->surroundings.sky, sky, size, engine->gpu, engine->workers, out);
}

bool surroundings_filter(renderer *engine, const image *panorama, int layer, report *out) {
    image *atlas = ibl_prefilter(panorama, engine->workers, out);
    if (!atlas) return false;
    gpu_texture_write(&engine->surroundings.atlases, 0, layer, atlas->pixels);
    if (layer == 0)
        engine->surroundings.mean_irradiance =
            mix3(ibl_atlas_sample(atlas, f3(0, 1, 0), 1), ibl_atlas_sample(atlas, f3(0, -1, 0), 1), 0.5f);
    image_release(atlas);
    return true;
}

// Null where a uniform colour needs no atlas.
static image *lighting_panorama(renderer *engine, report *out) {
    const frame_environment *environment = &engine->frame->environment;
    surroundings *around = &engine->surroundings;
    if (environment->sky.clear) return around->sky.panorama;
    if (environment->panorama || engine->frame->probes.count == 0) return environment->panorama;
    if (!around->white) around->white = image_create(1, 1, IMAGE_RGBA32F, out);
    if (around->white) around->white->colors[0] = f4(1, 1, 1, 1);
    return around->white;
}

bool surroundings_update(renderer *engine, report *out) {
    const frame *contents = engine->frame;
    surroundings *around = &engine->surroundings;
    bind_brdf_table(engine->gpu, &around->brdf_table);
    if (contents->environment.sky.clear && !bake_sky(engine, &contents->environment.sky, out)) return false;
    image *panorama = lighting_panorama(engine, out);
    bool fresh = false;
    if (panorama) {
        int layers = maxi(1 + probe_count(contents), around->atlases.spec.layers);
        fresh =
            gpu_texture_ensure(engine->gpu, &around->atlases,
                               (gpu_texture_spec){GPU_RGBA32F, IBL_ATLAS_WIDTH, IBL_ATLAS_HEIGHT, .layers = layers});
    }
    if (fresh) probes_forget(&engine->probes);
    if (panorama && (fresh || panorama != around->filtered) && !surroundings_filter(engine, panorama, 0, out))
        return false;
    image_retain(panorama);
    image_release(around->filtered);
    around->filtered = panorama;
    around->ambient = mul3(panorama ? around->mean_irradiance : splat3(1),
                           scale3(contents->environment.tint, contents->environment.lighting));
    return true;
}

static void define_fog(const renderer *engine, text_builder *defines) {
    const frame_fog *fog = &engine->frame->fog;
    define_if(defines, "FOG", fog->given);
    define_if(defines, "FOG_FROM_PANORAMA", fog->given && isnan(fog->color.x) && engine->surroundings.filtered);
    define_if(defines, "HAS_ATLAS", engine->surroundings.filtered);
}

void surroundings_bind(renderer *engine, text_builder *defines) {
    const frame_environment *environment = &engine->frame->environment;
    const frame_fog *fog = &engine->frame->fog;
    gpu *device = engine->gpu;
    define_fog(engine, defines);
    gpu_set_texture(device, "u_radiance_atlas", &engine->surroundings.atlases, GPU_SMOOTH);
    GPU_SET(device, "u_environment_tint", environment->lighting ? environment->tint : splat3(0));
    GPU_SET(device, "u_environment_turn", f2(cosf(environment->rotation), sinf(environment->rotation)));
    GPU_SET(device, "u_fog", f3(fog->density, fog->falloff, fog->height));
    GPU_SET(device, "u_fog_color", scale3(isnan(fog->color.x) ? environment->tint : fog->color, fog->brightness));
}

static void bind_sky(renderer *engine, const frame_sky *sky, const view *seen, text_builder *defines) {
    const bool with_sun = !seen->hides_sun;
    gpu *device = engine->gpu;
    const image *panorama = engine->surroundings.sky.panorama;
    define_if(defines, "SKY", true);
    define_if(defines, "NIGHT", sky->toward_sun.y < 0);
    // The clouds wander by turning to and fro, which keeps their lit sides toward the sun.
    float drift = engine->frame->calm ? 0 : 0.15f * sinf((float)fmod(engine->frame->time * 0.012, 2 * M_PI));
    float2 turn = f2(cosf(drift), sinf(drift));
    gpu_set_texture(device, "u_panorama", sky_dome_for(&engine->surroundings.sky, seen, turn, engine->workers),
                    GPU_SMOOTH);
    GPU_SET(device, "u_cloud_turn", turn);
    GPU_SET(device, "u_ground_color", panorama->colors[(size_t)panorama->width * (panorama->height - 1)].xyz);
    GPU_SET(device, "u_sun_disc", with_w(sky->toward_sun, sky->sun_radius));
    GPU_SET(device, "u_sun_radiance", scale3(sky->sun_radiance, with_sun));
    GPU_SET(device, "u_toward_moon", sky->toward_moon);
    GPU_SET(device, "u_night_radiance", with_w(scale3(sky->moon_radiance, with_sun), sky->stars));
}

void background_draw(renderer *engine, const view *seen) {
    const frame_environment *environment = &engine->frame->environment;
    background_kind kind = seen->hides_background ? BACKGROUND_TRANSPARENT : environment->background;
    if (!seen->is_main && !seen->hides_background)
        kind = kind == BACKGROUND_TRANSPARENT ? BACKGROUND_ENVIRONMENT : kind;
    image *picture = environment->backdrop && seen->is_main ? environment->backdrop : environment->panorama;
    text_builder *defines = &engine->scratch_defines;
    defines->count = 0;
    define_if(defines, "ORTHOGRAPHIC", seen->orthographic);
    if (kind != BACKGROUND_TRANSPARENT) define_fog(engine, defines);
    if (kind == BACKGROUND_ENVIRONMENT && environment->sky.clear) bind_sky(engine, &environment->sky, seen, defines);
    if (kind == BACKGROUND_ENVIRONMENT && picture) {
        define_if(defines, "PANORAMA", true);
        gpu_set_texture(engine->gpu, "u_panorama", upload_image(&engine->uploads, (image_upload){.source = picture}),
                        (gpu_sampler){GPU_BILINEAR, .wrap_u = GPU_REPEAT});
    }
    float4 color = with_w(kind == BACKGROUND_ENVIRONMENT ? environment->tint : environment->background_color, 1);
    GPU_SET(engine->gpu, "u_background", kind == BACKGROUND_TRANSPARENT ? f4(0, 0, 0, 0) : color);
    draw_screen(engine, SHADER("background"), defines->items, (gpu_pipeline){.depth = GPU_DEPTH_TEST});
}

void surroundings_free(surroundings *around) {
    gpu_texture_free(&around->brdf_table);
    gpu_texture_free(&around->atlases);
    sky_dome_free(&around->sky);
    image_release(around->filtered);
    image_release(around->white);
}
