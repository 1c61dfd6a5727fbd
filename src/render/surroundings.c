#include "render/surroundings.h"

#include "image/radiance_atlas.h"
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

static bool filter_panorama(renderer *engine, image *panorama, report *out) {
    surroundings *around = &engine->surroundings;
    if (around->filtered == panorama) return true;
    image *atlas = radiance_atlas_build(panorama, engine->workers, out);
    if (!atlas) return false;
    gpu_texture_ensure(engine->gpu, &around->atlas,
                       (gpu_texture_spec){GPU_RGBA32F, atlas->width, atlas->height, .layers = 0});
    gpu_texture_write(&around->atlas, 0, 0, atlas->pixels);
    image_release(atlas);
    image_release(around->filtered);
    around->filtered = image_retain(panorama);
    return true;
}

bool surroundings_update(renderer *engine, text_builder *defines, report *out) {
    const frame_environment *environment = &engine->frame->environment;
    gpu *device = engine->gpu;
    bind_brdf_table(device, &engine->surroundings.brdf_table);
    bool from_panorama = environment->panorama && environment->lighting;
    if (from_panorama && !filter_panorama(engine, environment->panorama, out)) return false;
    define_if(defines, "PANORAMA_LIGHT", from_panorama);
    gpu_set_texture(device, "u_radiance_atlas", &engine->surroundings.atlas, GPU_SMOOTH);
    GPU_SET(device, "u_environment_tint", environment->lighting ? environment->tint : splat3(0));
    GPU_SET(device, "u_environment_turn", f2(cosf(environment->rotation), sinf(environment->rotation)));
    return true;
}

void background_draw(renderer *engine, const view *seen) {
    const frame_environment *environment = &engine->frame->environment;
    bool shows_environment = environment->background == BACKGROUND_ENVIRONMENT;
    image *picture = environment->backdrop ? environment->backdrop : environment->panorama;
    text_builder *defines = &engine->scratch_defines;
    defines->count = 0;
    define_if(defines, "PANORAMA", shows_environment && picture);
    define_if(defines, "ORTHOGRAPHIC", seen->orthographic);
    if (shows_environment && picture)
        gpu_set_texture(engine->gpu, "u_panorama", upload_image(&engine->uploads, (image_upload){.source = picture}),
                        (gpu_sampler){GPU_BILINEAR, .wrap_u = GPU_REPEAT});
    float4 color = with_w(shows_environment ? environment->tint : environment->background_color, 1);
    GPU_SET(engine->gpu, "u_background", environment->background == BACKGROUND_TRANSPARENT ? f4(0, 0, 0, 0) : color);
    draw_screen(engine, SHADER("background"), defines->items, (gpu_pipeline){.depth = GPU_DEPTH_TEST});
}

void surroundings_free(surroundings *around) {
    gpu_texture_free(&around->brdf_table);
    gpu_texture_free(&around->atlas);
    image_release(around->filtered);
}
