#include "render/probes.h"

#include "base/hash.h"
#include "image/panorama.h"
#include "render/renderer.h"

// The six views of a cube map as image/panorama.h takes it.
static view face_view(const renderer *engine, const frame_probe *probe, int face, int size) {
    static const float3 forwards[] = {{{-1, 0, 0}}, {{1, 0, 0}}, {{0, 1, 0}}, {{0, -1, 0}}, {{0, 0, 1}}, {{0, 0, -1}}};
    float3 up = face == 2 ? f3(0, 0, -1) : face == 3 ? f3(0, 0, 1) : f3(0, 1, 0);
    view seen = {.pose = matrix_look_along(probe->position, forwards[face], up),
                 .low = f2(-1, -1),
                 .high = f2(1, 1),
                 .near = 0.002f * box_radius(probe->box),
                 .far = INFINITY,
                 .width = size,
                 .height = size,
                 .detail_error = engine->quality->detail_error,
                 .crowd_detail = 1,
                 .hides_sun = true,
                 .blurs_highlights = true};
    view_finish(&seen);
    return seen;
}

static image *capture(renderer *engine, const frame_probe *probe, int size, report *out) {
    image *faces[6] = {0};
    bool ok = true, timed = engine->timed;
    engine->timed = false;
    for (int face = 0; ok && face < 6; face++) {
        view seen = face_view(engine, probe, face, size);
        draw_view(engine, &seen, &engine->probes.targets);
        faces[face] = image_create(size, size, IMAGE_RGBA32F, out);
        ok = faces[face] && gpu_check(engine->gpu, out);
        if (ok) gpu_texture_read(engine->gpu, &engine->probes.targets.radiance, faces[face]->pixels);
    }
    engine->timed = timed;
    image *panorama = ok ? panorama_from_faces(faces, engine->workers, out) : NULL;
    for (int face = 0; face < 6; face++) image_release(faces[face]);
    return panorama;
}

// It shares the frame's lists, except for `items` and `lamps`, which are to be freed.
static frame still_copy(const frame *contents) {
    frame still = *contents;
    still.items = (__typeof__(still.items)){0};
    still.lamps = (__typeof__(still.lamps)){0};
    still.sprites.count = still.undersides.count = 0;
    still.calm = true;
    still.bounds = box_empty();
    EACH(item, contents->items)
        if (!item->moves) frame_add_item(&still, *item);
    EACH(land, contents->terrains) still.bounds = box_union(still.bounds, land->bounds);
    EACH(lamp, contents->lamps)
        if (lamp->steady) PUSH(still.lamps, *lamp);
    return still;
}

static uint64_t hash_light(uint64_t hash, const light *source) {
    return hash_bytes(hash, source, offsetof(light, steady));
}

static uint64_t hash_land_and_water(uint64_t hash, const frame *still) {
    EACH(land, still->terrains) {
        hash = HASH_VALUE(hash_mix(hash_mix(hash, (uintptr_t)land->weights), (uintptr_t)land->chunks), land->transform);
        for (int i = 0; i < land->layer_count; i++) hash = hash_mix(hash, (uintptr_t)land->layers[i].color);
    }
    EACH(lawn, still->grasses) hash = hash_bytes(hash, lawn->options, offsetof(grass_options, seed));
    EACH(water, still->waters)
        hash = hash_bytes(HASH_VALUE(hash, water->transform), &water->look, offsetof(water_look, reflections));
    EACH(mirror, still->mirrors) hash = HASH_VALUE(HASH_VALUE(hash, mirror->transform), mirror->tint);
    return hash;
}

static uint64_t hash_still(const renderer *engine, const frame *still) {
    const frame_environment *environment = &still->environment;
    uint64_t hash =
        hash_mix(hash_mix(still->stock + still->fog.given, (uintptr_t)engine->quality), environment->sky.key);
    hash = hash_bytes(hash, &environment->tint, sizeof environment->tint + sizeof environment->rotation);
    hash = hash_bytes(hash_mix(hash, environment->background), &still->fog.color,
                      sizeof(frame_fog) - offsetof(frame_fog, color));
    hash = hash_land_and_water(
        hash_mix(HASH_VALUE(hash, environment->background_color), (uintptr_t)environment->panorama), still);
    EACH(item, still->items)
        hash =
            hash_mix(HASH_VALUE(hash_mix(hash, (uintptr_t)item->mesh), item->transform), material_hash(item->material));
    EACH(sun, still->suns) hash = hash_light(hash, sun);
    EACH(lamp, still->lamps) hash = hash_light(hash, lamp);
    EACH(probe, still->probes) hash = hash_bytes(hash, probe, offsetof(frame_probe, live));
    return hash;
}

static bool capture_bounce(renderer *engine, int size, report *out) {
    probe_set *probes = &engine->probes;
    int count = probe_count(engine->frame);
    for (int i = 0; i < count; i++) {
        const frame_probe *probe = &engine->frame->probes.items[i];
        view centered = face_view(engine, probe, 0, engine->quality->probe_size); // One set of shadows for all bounces.
        prepare_light(engine, &centered, 1e-6f + 0.1f * box_radius(probe->box));
        image_release(probes->still[i]);
        probes->still[i] = capture(engine, probe, size, out);
        if (!probes->still[i]) return false;
    }
    for (int i = 0; i < count; i++)
        if (!surroundings_filter(engine, probes->still[i], 1 + i, out)) return false;
    return true;
}

bool probes_capture_still(renderer *engine, report *out) {
    const frame *contents = engine->frame;
    probe_set *probes = &engine->probes;
    if (contents->probes.count == 0 || !contents->environment.lighting) return true;
    frame still = still_copy(contents);
    uint64_t key = hash_still(engine, &still);
    bool ok = true;
    if (key != probes->still_key) {
        engine->frame = &still;
        for (int bounce = 0; ok && bounce < 3; bounce++) {
            probes->dark = bounce == 0;
            ok = capture_bounce(engine, bounce < 2 ? 36 : engine->quality->probe_size, out);
        }
        probes->dark = false;
        probes->still_key = ok ? key : 0;
        engine->frame = contents;
    }
    free(still.items.items);
    free(still.lamps.items);
    for (int i = 0; ok && i < probe_count(contents); i++) {
        if (probes->overwritten[i]) ok = surroundings_filter(engine, probes->still[i], 1 + i, out);
        probes->overwritten[i] = false;
    }
    return ok;
}

bool probes_capture_live(renderer *engine, report *out) {
    for (int i = 0; engine->frame->environment.lighting && i < probe_count(engine->frame); i++) {
        const frame_probe *probe = &engine->frame->probes.items[i];
        if (!probe->live) continue;
        image *panorama = capture(engine, probe, engine->quality->probe_size / 2, out);
        bool ok = panorama && surroundings_filter(engine, panorama, 1 + i, out);
        image_release(panorama);
        engine->probes.overwritten[i] = true;
        if (!ok) return false;
    }
    return true;
}

void probes_bind(renderer *engine, const view *seen) {
    int count = engine->frame->environment.lighting ? probe_count(engine->frame) : 0;
    if (count == 0) return;
    float4 values[MAX_PROBES][3];
    for (int i = 0; i < count; i++) {
        const frame_probe *probe = &engine->frame->probes.items[i];
        values[i][0] = with_w(sub3(probe->position, seen->eye), engine->probes.dark ? 0 : probe->intensity);
        values[i][1] = with_w(sub3(box_center(probe->box), seen->eye), probe->roof.x);
        values[i][2] = with_w(scale3(box_size(probe->box), 0.5f), probe->roof.y);
    }
    gpu_set(engine->gpu, "u_probes", values, (size_t)count * sizeof *values);
    text_append(&engine->lighting_defines, "#define PROBE_COUNT %d\n", count);
}

void probes_forget(probe_set *probes) { probes->still_key = 0; }

void probes_free(probe_set *probes) {
    for (int i = 0; i < MAX_PROBES; i++) image_release(probes->still[i]);
    view_targets_free(&probes->targets);
}
