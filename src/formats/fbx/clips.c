// Takes. An AnimationStack holds layers, a layer holds curve nodes, and a curve node attaches up to three curves to a
// property.
#include "formats/fbx/bake.h"

#include <string.h>

enum { BLEND_ADDITIVE, BLEND_OVERRIDE, BLEND_OVERRIDE_PASSTHROUGH, BLEND_MODE_COUNT };
static const double MAX_SECONDS = 1e6;

/// The property that a curve node animates.
typedef struct binding {
    fbx_animated *property;
    int next; ///< The same curve node's next binding, or -1.
} binding;

typedef struct take_reader {
    fbx_reader *reader;
    ARRAY(binding) bindings; ///< A curve node's `index` is its first.
    ARRAY(fbx_animated *) tracked;
    double first_key, last_key;
} take_reader;

static fbx_animated *find_property(fbx_reader *reader, const fbx_object *object, fbx_text name) {
    if (object->index < 0) return NULL;
    if (fbx_is(object, "Deformer", "BlendShapeChannel"))
        return fbx_text_is(name, "DeformPercent") ? &reader->blend_channels.items[object->index].percent : NULL;
    if (!fbx_is(object, "Model", NULL)) return NULL;
    fbx_node *node = &reader->nodes.items[object->index];
    if (fbx_text_is(name, "Lcl Translation")) return &node->translation;
    if (fbx_text_is(name, "Lcl Rotation")) return &node->rotation;
    if (fbx_text_is(name, "Lcl Scaling")) return &node->scaling;
    return fbx_text_is(name, "Visibility") ? &node->visibility : NULL;
}

static void bind_curve_nodes(take_reader *take) {
    EACH(object, take->reader->graph.objects)
        EACH(link, object->sources) {
            fbx_animated *property = find_property(take->reader, object, link->property);
            if (!property || !fbx_is(link->object, "AnimationCurveNode", NULL)) continue;
            PUSH(take->bindings, (binding){property, link->object->index});
            link->object->index = (int)take->bindings.count - 1;
        }
}

// The bottom layer sets values, whatever it says.
static fbx_layer read_layer(const fbx_object *layer, bool is_bottom) {
    if (is_bottom) return (fbx_layer){.weight = 1};
    return (fbx_layer){.weight = saturate((float)fbx_scalar(layer, "Weight", 100) / 100),
                       .adds = fbx_choice(layer, "BlendMode", BLEND_MODE_COUNT, BLEND_ADDITIVE) == BLEND_ADDITIVE,
                       .composes_turns = fbx_scalar(layer, "RotationAccumulationMode", 0) == 0,
                       .multiplies_scale = fbx_scalar(layer, "ScaleAccumulationMode", 0) == 0};
}

static bool add_track(take_reader *take, const fbx_object *curve_node, fbx_layer layer, fbx_animated *property) {
    static const struct {
        const char *name;
        int axis;
    } slots[] = {{"d|X", 0}, {"d|Y", 1}, {"d|Z", 2}, {"d|DeformPercent", 0}, {"d|Visibility", 0}};
    fbx_file *file = &take->reader->file;
    fbx_track track = {.layer = layer, .constants = layer.adds ? splat3(0) : property->rest};
    for (size_t i = 0; i < COUNT_OF(slots); i++) {
        float *constant = &track.constants.at[slots[i].axis];
        *constant = (float)fbx_scalar(curve_node, slots[i].name, *constant);
        EACH(link, curve_node->sources) {
            if (!fbx_text_is(link->property, slots[i].name) || !fbx_is(link->object, "AnimationCurve", NULL)) continue;
            fbx_curve *curve = fbx_scratch(file, 1, sizeof *curve);
            if (!curve || !fbx_curve_read(file, link->object, take->reader->graph.ticks_per_second, curve))
                return false;
            if (curve->key_count == 0) continue;
            track.curves[slots[i].axis] = curve;
            take->first_key = fmin(take->first_key, curve->keys->seconds);
            take->last_key = fmax(take->last_key, curve->keys[curve->key_count - 1].seconds);
        }
    }
    PUSH(property->tracks, track);
    PUSH(take->tracked, property);
    return fbx_spend(file, curve_node->sources.count + 1, sizeof track);
}

static bool add_tracks(take_reader *take, const fbx_object *stack) {
    bool is_bottom = true;
    EACH(entry, stack->sources) {
        if (!fbx_is(entry->object, "AnimationLayer", NULL) || fbx_scalar(entry->object, "Mute", 0) != 0) continue;
        fbx_layer layer = read_layer(entry->object, is_bottom);
        is_bottom = false;
        if (!fbx_spend(&take->reader->file, entry->object->sources.count, sizeof(fbx_link))) return false;
        EACH(link, entry->object->sources) {
            if (!fbx_is(link->object, "AnimationCurveNode", NULL)) continue;
            for (int i = link->object->index; i >= 0; i = take->bindings.items[i].next)
                if (!add_track(take, link->object, layer, take->bindings.items[i].property)) return false;
        }
    }
    return true;
}

static void write3(float *value, float3 vector) { memcpy(value, &vector, sizeof vector); }

static void sample_translation(const fbx_signal *signal, fbx_moment *moment, float *value) {
    write3(value, fbx_translation(signal->subject, moment));
}

static void sample_unscaling(const fbx_signal *signal, fbx_moment *moment, float *value) {
    write3(value, fbx_unscaling(signal->subject, moment));
}

static void sample_rotation(const fbx_signal *signal, fbx_moment *moment, float *value) {
    float4 rotation = fbx_rotation(signal->subject, moment);
    memcpy(value, &rotation, sizeof rotation);
}

static void sample_scale(const fbx_signal *signal, fbx_moment *moment, float *value) {
    write3(value, fbx_scale(signal->subject, moment));
}

static void sample_visibility(const fbx_signal *signal, fbx_moment *moment, float *value) {
    *value = fbx_is_visible(signal->subject, moment);
}

static void sample_weights(const fbx_signal *signal, fbx_moment *moment, float *value) {
    fbx_morph_weights(signal->reader, signal->subject, moment, value);
}

static bool bake_channels(fbx_reader *reader, double start, clip *target) {
    ARRAY(fbx_signal) signals = {0};
    EACH(node, reader->nodes) {
        int translated = node->unscaler >= 0 ? node->unscaler : node->placed;
        PUSH(signals, (fbx_signal){sample_translation, reader, node, translated, CLIP_TRANSLATION, 3});
        PUSH(signals, (fbx_signal){sample_rotation, reader, node, node->placed, CLIP_ROTATION, 4});
        PUSH(signals, (fbx_signal){sample_scale, reader, node, node->placed, CLIP_SCALE, 3});
        if (node->unscaler >= 0) PUSH(signals, (fbx_signal){sample_unscaling, reader, node, translated, CLIP_SCALE, 3});
    }
    EACH(instance, reader->instances) {
        int placed = instance->placed;
        size_t width = reader->result->meshes.items[reader->result->nodes.items[placed].mesh].target_count;
        PUSH(signals, (fbx_signal){sample_visibility, reader, instance->node, placed, CLIP_VISIBILITY, 1});
        if (width) PUSH(signals, (fbx_signal){sample_weights, reader, instance->geometry, placed, CLIP_WEIGHTS, width});
    }
    bool ok = true;
    EACH(signal, signals) ok = ok && fbx_bake(&reader->file, signal, start, target);
    free(signals.items);
    return ok;
}

// A take is cut from the timeline by its own start and stop, or else by its keys. One without keys is left out.
static bool add_clip(take_reader *take, const fbx_object *stack) {
    fbx_reader *reader = take->reader;
    take->first_key = INFINITY;
    take->last_key = -INFINITY;
    if (!add_tracks(take, stack)) return false;
    if (take->first_key > take->last_key) return true;
    double start = fbx_scalar(stack, "LocalStart", 0) / reader->graph.ticks_per_second;
    double stop = fbx_scalar(stack, "LocalStop", 0) / reader->graph.ticks_per_second;
    if (!(start < stop && start <= take->last_key && stop >= take->first_key && isfinite(start))) {
        start = take->first_key;
        stop = take->last_key;
    }
    model *result = reader->result;
    PUSH(result->clips,
         (clip){.name = fbx_object_name(&reader->file, stack), .duration = (float)fmin(stop - start, MAX_SECONDS)});
    return bake_channels(reader, start, &result->clips.items[result->clips.count - 1]);
}

bool fbx_read_clips(fbx_reader *reader) {
    take_reader take = {.reader = reader};
    RESERVE(take.bindings, 3 * reader->nodes.count);
    bind_curve_nodes(&take);
    bool ok = true;
    EACH(object, reader->graph.objects) {
        if (!ok || !fbx_is(object, "AnimationStack", NULL)) continue;
        size_t mark = reader->file.scratch.count;
        ok = add_clip(&take, object);
        EACH(property, take.tracked) (*property)->tracks.count = 0;
        take.tracked.count = 0;
        fbx_free_scratch(&reader->file, mark);
    }
    free(take.bindings.items);
    free(take.tracked.items);
    return ok;
}
