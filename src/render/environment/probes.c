#include "render/environment/probes.h"

#include "image/panorama.h"
#include "render/environment/probe_prefilter.h"

static view face_view(const quality *quality, const frame_probe *probe, int face, int size) {
    view view = {.pose = probe_face_pose(probe->position, face),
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

static image *capture_panorama(const view_context *context, probe_set *probes, const frame_probe *probe, int size,
                               report *report) {
    image *faces[CUBE_FACES] = {0};
    bool ok = true;
    for (int face = 0; ok && face < CUBE_FACES; face++) {
        const view view = face_view(context->draw.quality, probe, face, size);
        const texture *radiance = view_draw(context, &view, &probes->targets);
        faces[face] = image_create(size, size, IMAGE_RGBA32F, report);
        ok = faces[face] && device_check(context->draw.device, report);
        if (ok) texture_read(radiance, faces[face]->pixels);
    }
    image *panorama = ok ? panorama_from_faces(faces, context->draw.workers, report) : NULL;
    for (int face = 0; face < CUBE_FACES; face++) image_release(faces[face]);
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

// Every probe is captured before any is written, so that their order does not matter.
static bool capture_bounce(const view_context *context, probe_set *probes, const probe_roof *roofs, int size,
                           report *report) {
    const frame *frame = context->draw.frame;
    const quality *quality = context->draw.quality;
    image *panoramas[FRAME_MAX_PROBES] = {0};
    bool ok = true;
    for (int i = 0; ok && i < probe_count(frame); i++) {
        const frame_probe *probe = &frame->probes.items[i];
        const view centered = face_view(quality, probe, 0, quality->probe_size); // One set of shadows for all bounces.
        shadows_update(context, &centered, 1e-6f + 0.1f * box_radius(probe->box));
        panoramas[i] = capture_panorama(context, probes, probe, size, report);
        ok = panoramas[i] != NULL;
    }
    for (int i = 0; i < probe_count(frame); i++) {
        ok = ok && ibl_write_layer(&context->caches->ibl, panoramas[i], &roofs[i], probe_layer(frame, i, PROBES_STATIC),
                                   context->draw.workers, report);
        image_release(panoramas[i]);
    }
    return ok;
}

bool probes_capture_static(const view_context *context, probe_set *probes, report *report) {
    enum { BOUNCES = 3, BOUNCE_SIZE = 36 }; // Only the last bounce is seen sharply.
    const frame *frame = context->draw.frame;
    if (frame->probes.count == 0 || !frame->environment.lighting) return true;
    struct frame copy = static_copy(frame);
    view_context still = *context;
    still.draw.frame = &copy;
    still.timer = NULL;
    still.hdr_format = FORMAT_RGBA32F;
    ibl *ibl = &context->caches->ibl;
    const uint64_t key = hash_mix(hash_mix(draw_context_hash(&still.draw), frame_hash(&copy)),
                                  hash_mix(ibl->generation, ibl->volume.is_on ? ibl->volume.steady_key : 0));
    probe_roof *roofs = key != probes->static_key ? allocate(FRAME_MAX_PROBES, sizeof *roofs) : NULL;
    for (int i = 0; roofs && i < probe_count(frame); i++) {
        probe_roof_find(&still.draw, &frame->probes.items[i], &roofs[i]);
        ibl->lowest_roofs[i] = roofs[i].lowest;
    }
    bool ok = true;
    for (int bounce = 0; ok && roofs && bounce < BOUNCES; bounce++) {
        still.probe_stage = bounce == 0 ? PROBES_DARK : PROBES_STATIC;
        ok = capture_bounce(&still, probes, roofs,
                            bounce + 1 < BOUNCES ? BOUNCE_SIZE : context->draw.quality->probe_size, report);
    }
    probes->static_key = ok ? key : 0;
    free(roofs);
    free(copy.items.items);
    free(copy.lamps.items);
    return ok;
}

void probes_capture_live(const view_context *context, probe_set *probes) {
    const draw_context *draw = &context->draw;
    view_context capturing = *context;
    capturing.timer = NULL;
    capturing.probe_stage = PROBES_STATIC;
    const int size = 1 << ilogb(0.5 * draw->quality->probe_size);
    for (int i = 0; draw->frame->environment.lighting && i < probe_count(draw->frame); i++) {
        const frame_probe *probe = &draw->frame->probes.items[i];
        if (!probe->live) continue;
        for (int face = 0; face < CUBE_FACES; face++) {
            const view view = face_view(draw->quality, probe, face, size);
            probe_face_store(draw->device, &probes->live_faces, face, view_draw(&capturing, &view, &probes->targets));
        }
        probe_prefilter(draw->device, &probes->live_faces, &context->caches->ibl.atlases,
                        probe_layer(draw->frame, i, PROBES_LIVE));
    }
}

void probes_free(probe_set *probes) {
    texture_free(&probes->live_faces);
    view_targets_free(&probes->targets);
}
