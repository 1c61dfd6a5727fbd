#include "render/bounce/irradiance_volume.h"

#include "base/clock.h"

enum { FIRST_PLANE = 2, FIRST_SIDE = FIRST_PLANE + PROBE_MAX_PLANES, PROBE_TEXELS = FIRST_SIDE + CUBE_SIDES };

static size_t texel_count(const irradiance_volume *volume) {
    return volume->transport.tree.probes.count * PROBE_TEXELS;
}

// In shaders the root cell is the unit cube.
static void write_visibility(const probe_octree *tree, float4 *texels) {
    EACH(probe, tree->probes) {
        texels[0] = f4(probe->is_buried ? 0 : probe->min_weight, (float)probe->plane_count, 0, 0);
        texels[1].xyz = scale3(sub3(probe->position, tree->corner), 1 / tree->size);
        for (int i = 0; i < probe->plane_count; i++) {
            const float4 plane = probe->planes[i];
            texels[FIRST_PLANE + i] = with_w(scale3(plane.xyz, tree->size), plane.w + dot3(plane.xyz, tree->corner));
        }
        texels += PROBE_TEXELS;
    }
}

static bool bake(const draw_context *context, irradiance_volume *volume, report *report) {
    irradiance_volume_free(volume);
    volume->probe_budget = context->quality->irradiance_probes;
    if (!transport_build(&volume->transport, context->frame, volume->probe_budget, context->workers, report))
        return false;
    const probe_octree *tree = &volume->transport.tree;
    if (tree->probes.count == 0) return true;
    const size_t words = tree->cells.count * sizeof(probe_cell) / sizeof(uint32_t);
    const size_t limit = (size_t)device_describe(context->device)->max_buffer_texels;
    if (words > limit || texel_count(volume) > limit)
        return FAIL(report, "environment.bounces: the device's buffers of %zu texels are too small", limit);
    texture_fill_buffer(context->device, &volume->cells, FORMAT_R32UI, tree->cells.items, words);
    volume->texels = allocate(texel_count(volume), sizeof *volume->texels);
    write_visibility(tree, volume->texels);
    return true;
}

// Only while the new shapes lie within the old bake. Otherwise it is most likely another scene's.
static bool puts_off_bake(irradiance_volume *volume, const frame *frame, uint64_t key) {
    const double patience = 400;
    const static_scene *baked = &volume->transport.scene;
    if (!volume->is_on || box_distance(baked->bounds, sub3(box_center(frame->bounds), baked->center)) > 0) return false;
    if (key != volume->awaited_key) {
        volume->awaited_key = key;
        volume->awaited_since = clock_milliseconds();
    }
    return clock_milliseconds() - volume->awaited_since < patience;
}

static void update_colors(irradiance_volume *volume) {
    uint64_t key = hash_mix(volume->shapes_key, (uint64_t)volume->probe_budget);
    EACH(each, volume->transport.scene.materials) key = hash_mix(key, *each ? material_hash(*each) : 0);
    if (key == volume->colors_key) return;
    free(volume->colors);
    volume->colors = patch_colors(&volume->transport);
    volume->colors_key = key;
}

static void write_steady_light(irradiance_volume *volume) {
    for (size_t i = 0; i < volume->steady.count; i++)
        memcpy(volume->texels + i * PROBE_TEXELS + FIRST_SIDE, &volume->steady.cubes[i], sizeof(ambient_cube));
}

typedef ARRAY(light) light_list;

// A swarm's lamps are too many and too faint.
static light_list list_lights(const frame *frame, bool steady) {
    light_list lights = {0};
    EACH(sun, frame->suns)
        if (sun->steady == steady) PUSH(lights, *sun);
    EACH(lamp, frame->lamps)
        if (lamp->steady == steady && !lamp->in_swarm) PUSH(lights, *lamp);
    return lights;
}

static void update_steady_light(const draw_context *context, irradiance_volume *volume, const image *blurred_sky) {
    frame_environment environment = context->frame->environment;
    environment.shadow_catcher = (frame_shadow_catcher){0}; // It follows what moves.
    light_list lights = list_lights(context->frame, true);
    uint64_t key = hash_bytes(HASH_VALUE(volume->colors_key, environment), lights.items, lights.count * sizeof(light));
    if (blurred_sky)
        key = hash_bytes(key, blurred_sky->colors,
                         (size_t)blurred_sky->width * (size_t)blurred_sky->height * sizeof(float4));
    if (key != volume->steady_key) {
        light_layer_free(&volume->steady);
        const light_sources sources = {lights.items, lights.count, &environment, blurred_sky, environment.bounces};
        volume->steady = relight(&volume->transport, volume->colors, sources, context->workers);
        volume->steady_key = key;
        write_steady_light(volume);
        texture_fill_buffer(context->device, &volume->steady_probes, FORMAT_RGBA32F, volume->texels,
                            texel_count(volume));
    }
    free(lights.items);
}

// Light adds up, and each colour bounces by itself, so a white light's result scales to any colour.
static void add_changing_light(const draw_context *context, irradiance_volume *volume, changing_light *cached,
                               light source) {
    const int bounces = context->frame->environment.bounces;
    const float4 color = with_w(scale3(source.color, source.intensity), 0);
    if (!(max_component3(color.xyz) > 0)) return;
    source.color = splat3(1);
    source.intensity = 1;
    const uint64_t key = HASH_VALUE(hash_mix(volume->colors_key, (uint64_t)bounces), source);
    if (key != cached->key) {
        light_layer_free(&cached->layer);
        cached->layer = relight(&volume->transport, volume->colors, (light_sources){&source, 1, .bounces = bounces},
                                context->workers);
        cached->key = key;
    }
    for (size_t i = 0; i < cached->layer.count; i++) {
        float4 *sides = volume->texels + (size_t)cached->layer.probes[i] * PROBE_TEXELS + FIRST_SIDE;
        for (int side = 0; side < CUBE_SIDES; side++)
            for (int c = 0; c < 4; c++) sides[side].at[c] += cached->layer.cubes[i].sides[side].at[c] * color.at[c];
    }
}

static void update_changing_lights(const draw_context *context, irradiance_volume *volume) {
    light_list lights = list_lights(context->frame, false);
    const size_t count = lights.count < MAX_CHANGING_LIGHTS ? lights.count : MAX_CHANGING_LIGHTS;
    const uint64_t key = count > 0 ? hash_bytes(volume->steady_key, lights.items, count * sizeof(light)) : 0;
    if (count > 0 && key != volume->changing_key) {
        write_steady_light(volume);
        for (size_t i = 0; i < count; i++) add_changing_light(context, volume, &volume->changing[i], lights.items[i]);
        texture_fill_buffer(context->device, &volume->probes, FORMAT_RGBA32F, volume->texels, texel_count(volume));
    }
    volume->changing_key = key;
    free(lights.items);
}

bool irradiance_volume_update(const draw_context *context, irradiance_volume *volume, const image *blurred_sky,
                              bool may_lag, report *report) {
    if (context->frame->environment.bounces == 0) {
        volume->is_on = false;
        return true;
    }
    const uint64_t key = static_scene_hash(context->frame);
    if (key != volume->shapes_key || (!may_lag && volume->probe_budget != context->quality->irradiance_probes)) {
        if (may_lag && puts_off_bake(volume, context->frame, key)) return true;
        if (!bake(context, volume, report)) return false;
        volume->shapes_key = key;
    }
    volume->is_on = volume->texels != NULL;
    if (!volume->is_on) return true;
    update_colors(volume);
    update_steady_light(context, volume, blurred_sky);
    update_changing_lights(context, volume);
    return true;
}

const texture *irradiance_volume_probes(const irradiance_volume *volume, bool steady_only) {
    return !volume->is_on ? NULL : steady_only || volume->changing_key == 0 ? &volume->steady_probes : &volume->probes;
}

void irradiance_volume_free(irradiance_volume *volume) {
    transport_free(&volume->transport);
    free(volume->colors);
    light_layer_free(&volume->steady);
    for (int i = 0; i < MAX_CHANGING_LIGHTS; i++) light_layer_free(&volume->changing[i].layer);
    free(volume->texels);
    texture_free(&volume->cells);
    texture_free(&volume->steady_probes);
    texture_free(&volume->probes);
    *volume = (irradiance_volume){0};
}
