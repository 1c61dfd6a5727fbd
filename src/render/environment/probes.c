#include "render/environment/probes.h"

#include "image/panorama.h"

// The six views of a cube map as image/panorama.h takes it.
static view face_view(const quality *quality, const frame_probe *probe, int face, int size) {
    static const float3 forwards[] = {{{-1, 0, 0}}, {{1, 0, 0}}, {{0, 1, 0}}, {{0, -1, 0}}, {{0, 0, 1}}, {{0, 0, -1}}};
    float3 up = face == 2 ? f3(0, 0, -1) : face == 3 ? f3(0, 0, 1) : f3(0, 1, 0);
    view view = {.pose = matrix_look_along(probe->position, forwards[face], up),
                 .low = f2(-1, -1),
                 .high = f2(1, 1),
                 .near = 0.002f * box_radius(probe->box),
                 .far = INFINITY,
                 .width = size,
                 .height = size,
                 .lod_error = quality->lod_error,
                 .foliage_detail = 1,
                 .hides_sun = true,
                 .blurs_highlights = true};
    view_finish(&view);
    return view;
}

static image *capture(const view_context *context, probe_set *probes, const frame_probe *probe, int size,
                      report *report) {
    view_context untimed = *context;
    untimed.timer = NULL;
    untimed.hdr_format = FORMAT_RGBA32F;
    image *faces[6] = {0};
    bool ok = true;
    for (int face = 0; ok && face < 6; face++) {
        const view view = face_view(context->draw.quality, probe, face, size);
        const texture *radiance = view_draw(&untimed, &view, &probes->targets);
        faces[face] = image_create(size, size, IMAGE_RGBA32F, report);
        ok = faces[face] && device_check(context->draw.device, report);
        if (ok) texture_read(radiance, faces[face]->pixels);
    }
    image *panorama = ok ? panorama_from_faces(faces, context->draw.workers, report) : NULL;
    for (int face = 0; face < 6; face++) image_release(faces[face]);
    return panorama;
}

// It shares the frame's lists, except for `items` and `lamps`, which are to be freed.
static frame static_copy(const frame *frame) {
    struct frame copy = {.revision = frame->revision,
                         .generation = frame->generation,
                         .time = frame->time,
                         .suns = frame->suns,
                         .terrains = frame->terrains,
                         .grasses = frame->grasses,
                         .waters = frame->waters,
                         .mirrors = frame->mirrors,
                         .probes = frame->probes,
                         .bounds = box_empty(),
                         .fog = frame->fog,
                         .calm = true,
                         .environment = frame->environment};
    copy.environment.shadow_catcher = (frame_shadow_catcher){0};
    EACH(item, frame->items) {
        if (item->moves) continue;
        PUSH(copy.items, *item);
        copy.bounds = box_union(copy.bounds, item->bounds);
    }
    EACH(terrain, frame->terrains) copy.bounds = box_union(copy.bounds, terrain->bounds);
    EACH(lamp, frame->lamps)
        if (lamp->steady) PUSH(copy.lamps, *lamp);
    return copy;
}

static bool write_layer(const view_context *context, const image *panorama, int probe, report *report) {
    return ibl_write_layer(&context->caches->ibl, panorama, 1 + probe, context->draw.workers, report);
}

static bool capture_bounce(const view_context *context, probe_set *probes, int size, report *report) {
    const frame *frame = context->draw.frame;
    const quality *quality = context->draw.quality;
    for (int i = 0; i < probe_count(frame); i++) {
        const frame_probe *probe = &frame->probes.items[i];
        const view centered = face_view(quality, probe, 0, quality->probe_size); // One set of shadows for all bounces.
        shadows_update(context, &centered, 1e-6f + 0.1f * box_radius(probe->box));
        image_release(probes->static_panoramas[i]);
        probes->static_panoramas[i] = capture(context, probes, probe, size, report);
        if (!probes->static_panoramas[i]) return false;
    }
    for (int i = 0; i < probe_count(frame); i++) {
        if (!write_layer(context, probes->static_panoramas[i], i, report)) return false;
        probes->overwritten[i] = false;
    }
    return true;
}

bool probes_capture_static(const view_context *context, probe_set *probes, report *report) {
    enum { BOUNCES = 3, BOUNCE_SIZE = 36 }; // Only the last bounce is seen sharply.
    const frame *frame = context->draw.frame;
    if (frame->probes.count == 0 || !frame->environment.lighting) return true;
    struct frame copy = static_copy(frame);
    view_context still = *context;
    still.draw.frame = &copy;
    const uint64_t key =
        hash_mix(hash_mix(draw_context_hash(&still.draw), frame_hash(&copy)), context->caches->ibl.generation);
    bool ok = true;
    for (int bounce = 0; ok && key != probes->static_key && bounce < BOUNCES; bounce++) {
        still.dark_probes = bounce == 0;
        ok = capture_bounce(&still, probes, bounce + 1 < BOUNCES ? BOUNCE_SIZE : context->draw.quality->probe_size,
                            report);
    }
    probes->static_key = ok ? key : 0;
    free(copy.items.items);
    free(copy.lamps.items);
    for (int i = 0; ok && i < probe_count(frame); i++) {
        if (probes->overwritten[i]) ok = write_layer(context, probes->static_panoramas[i], i, report);
        probes->overwritten[i] = false;
    }
    return ok;
}

bool probes_capture_live(const view_context *context, probe_set *probes, report *report) {
    const frame *frame = context->draw.frame;
    for (int i = 0; frame->environment.lighting && i < probe_count(frame); i++) {
        const frame_probe *probe = &frame->probes.items[i];
        if (!probe->live) continue;
        image *panorama = capture(context, probes, probe, context->draw.quality->probe_size / 2, report);
        bool ok = panorama && write_layer(context, panorama, i, report);
        image_release(panorama);
        probes->overwritten[i] = true;
        if (!ok) return false;
    }
    return true;
}

void probes_free(probe_set *probes) {
    for (int i = 0; i < FRAME_MAX_PROBES; i++) image_release(probes->static_panoramas[i]);
    view_targets_free(&probes->targets);
}
