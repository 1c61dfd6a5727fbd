#include "render/shadows/lamp_shadows.h"

#include "render/shadows/casters.h"

#include <string.h>

static const float FILTER_MARGIN = 1.04f; // Faces overlap, so that no filter reads past an edge.

typedef struct candidate {
    const light *lamp;
    float distance;
} candidate;

static bool needs_maps(const light *lamp) { return lamp_shadow_faces(lamp) > 0; }

static int nearest_first(const void *left, const void *right) {
    const candidate *a = left, *b = right;
    if (a->distance != b->distance) return a->distance < b->distance ? -1 : 1;
    return a->lamp < b->lamp ? -1 : 1;
}

static int in_frame_order(const void *left, const void *right) {
    return ((const shadowed_lamp *)left)->lamp < ((const shadowed_lamp *)right)->lamp ? -1 : 1;
}

static shadowed_lamp plan_lamp(const light *lamp, box3 scene_bounds) {
    bool narrow = lamp_shadow_faces(lamp) == 1;
    // The scene's size is rounded, so that a small change in it does not call for new maps.
    float range = lamp->range > 0 ? lamp->range : exp2f(ceilf(log2f(maxf(box_radius(scene_bounds), 1e-9f))));
    return (shadowed_lamp){lamp, .face_count = narrow ? 1 : 6,
                           .zoom = 1 / (FILTER_MARGIN * (narrow ? tanf(lamp->outer_angle) : 1)),
                           .near = minf(0.05f, 0.01f * range)};
}

// Returns how many layers they take.
static int choose_lamps(lamp_shadows *shadows, const frame *frame, float3 eye) {
    ARRAY(candidate) candidates = {0};
    EACH(lamp, frame->lamps)
        if (needs_maps(lamp)) PUSH(candidates, (candidate){lamp, distance3(lamp->position, eye)});
    if (candidates.count > 1) qsort(candidates.items, candidates.count, sizeof(candidate), nearest_first);
    int layers = shadows->lamp_count = 0;
    EACH(each, candidates) {
        shadowed_lamp planned = plan_lamp(each->lamp, frame->bounds);
        if (layers + planned.face_count > LAMP_SHADOW_MAX_LAYERS) break;
        layers += planned.face_count;
        shadows->lamps[shadows->lamp_count++] = planned;
    }
    free(candidates.items);
    // Lamps keep their layers as the camera moves.
    qsort(shadows->lamps, (size_t)shadows->lamp_count, sizeof(shadowed_lamp), in_frame_order);
    for (int i = 1; i < shadows->lamp_count; i++)
        shadows->lamps[i].first_layer = shadows->lamps[i - 1].first_layer + shadows->lamps[i - 1].face_count;
    return layers;
}

// Faces look along plus and minus the lamp's axis, then its other two axes; lamp_shadows.glsl picks them in the same
// way.
static view face_view(const shadowed_lamp *shadowed, int face, int size) {
    const light *lamp = shadowed->lamp;
    float3 d = lamp->direction, across = normalize3(fabsf(d.y) < 0.8125f ? f3(d.z, 0, -d.x) : f3(0, -d.z, d.y));
    const float3 axes[] = {d, across, cross3(d, across)};
    int axis = face / 2;
    view view = {.pose = {{with_w(axes[(axis + 1) % 3], 0), with_w(axes[(axis + 2) % 3], 0),
                           with_w(scale3(axes[axis], face & 1 ? 1 : -1), 0), with_w(lamp->position, 1)}},
                 .low = f2(-1 / shadowed->zoom, -1 / shadowed->zoom),
                 .high = f2(1 / shadowed->zoom, 1 / shadowed->zoom),
                 .near = shadowed->near,
                 .far = INFINITY,
                 .width = size,
                 .height = size,
                 .lod_error = 0.5f,
                 .foliage_detail = 1};
    view_finish(&view);
    if (lamp->range > 0) view.planes[5] = with_w(scale3(view.forward, -1), dot3(view.forward, view.eye) + lamp->range);
    return view;
}

static void update_faces(const draw_context *context, lamp_shadows *shadows, const shadowed_lamp *shadowed) {
    caster_set casters = casters_gather(context->frame, CASTERS_ALL, shadowed->lamp);
    for (int face = 0; face < shadowed->face_count; face++) {
        const view view = face_view(shadowed, face, shadows->maps.spec.width);
        uint64_t key = hash_mix(draw_context_hash(context), casters_hash(&casters, &view));
        key = HASH_VALUE(HASH_VALUE(key, view.planes), view.eye);
        const int layer = shadowed->first_layer + face;
        if (shadows->layer_keys[layer] != key)
            casters_draw(context, &casters, &view,
                         &(render_pass){"lamp shadow", .depth = &shadows->maps, .layer = layer, .clear_depth = true});
        shadows->layer_keys[layer] = key;
    }
    casters_free(&casters);
}

void lamp_shadows_update(const draw_context *context, lamp_shadows *shadows, const view *camera_view) {
    const long max_texels = 32L << 20;
    int layers = choose_lamps(shadows, context->frame, camera_view->eye), size = context->quality->lamp_shadow_size;
    if (layers == 0) return;
    while ((long)layers * size * size > max_texels) size /= 2;
    if (texture_ensure(context->device, &shadows->maps, (texture_spec){FORMAT_DEPTH, size, size, .layers = layers}))
        memset(shadows->layer_keys, 0, sizeof shadows->layer_keys);
    for (int i = 0; i < shadows->lamp_count; i++) update_faces(context, shadows, &shadows->lamps[i]);
}

shader_lamp_shadow lamp_shadow_of(const lamp_shadows *shadows, const light *lamp) {
    static const float filter_texels[] = {[SHADOW_HARD] = 0, [SHADOW_PCF] = 0.6f, [SHADOW_PCSS] = 1.1f};
    for (int i = 0; needs_maps(lamp) && i < shadows->lamp_count; i++) {
        const shadowed_lamp *each = &shadows->lamps[i];
        if (each->lamp == lamp)
            return SHADER_LAMP_SHADOW(.first_layer = (float)each->first_layer,
                                      .zoom = each->face_count == 1 ? -each->zoom : each->zoom, .near = each->near,
                                      .filter_radius = filter_texels[lamp->shadow]);
    }
    return NO_LAMP_SHADOW;
}
