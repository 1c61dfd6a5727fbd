#include "model/animated_properties.h"

#include <assert.h>

typedef struct animated_material {
    material values; ///< It borrows the model's images.
    model_emission emission;
    bool emission_is_keyed;
} animated_material;

static void reset_material(const model *source, size_t index, animated_material *copy) {
    copy->values = source->materials.items[index];
    if (copy->emission_is_keyed) copy->emission = source->emissions.items[index];
}

void animated_properties_reset(animated_properties *properties) {
    const model *source = properties->source;
    for (size_t i = 0; i < source->materials.count; i++)
        if (properties->materials[i]) reset_material(source, i, properties->materials[i]);
    for (size_t i = 0; i < source->lights.count; i++) properties->lights[i] = source->lights.items[i];
    for (size_t i = 0; i < source->cameras.count; i++) properties->cameras[i] = source->cameras.items[i];
}

bool animated_properties_start(animated_properties *properties, const model *source, report *report) {
    *properties = (animated_properties){
        .source = source,
        .materials = try_allocate(source->materials.count, sizeof(animated_material *), report),
        .lights = try_allocate(source->lights.count, sizeof(light), report),
        .cameras = try_allocate(source->cameras.count, sizeof(camera), report),
    };
    if (!properties->materials || !properties->lights || !properties->cameras) return false;
    animated_properties_reset(properties);
    return true;
}

void animated_properties_release(animated_properties *properties) {
    for (size_t i = 0; properties->materials && i < properties->source->materials.count; i++)
        free(properties->materials[i]);
    free(properties->materials);
    free(properties->lights);
    free(properties->cameras);
}

void animated_properties_track(animated_properties *properties, const clip_channel *channel) {
    if (channel->property != CLIP_MATERIAL && channel->property != CLIP_EMISSION) return;
    animated_material **copy = &properties->materials[channel->item];
    if (!*copy) *copy = NEW(animated_material);
    (*copy)->emission_is_keyed |= channel->property == CLIP_EMISSION;
    reset_material(properties->source, (size_t)channel->item, *copy);
}

static void *record_of(animated_properties *properties, const clip_channel *channel) {
    assert(!channel_is_of_node(channel));
    switch (channel->property) {
    case CLIP_LIGHT: return &properties->lights[channel->item];
    case CLIP_CAMERA: return &properties->cameras[channel->item];
    case CLIP_EMISSION: return &properties->materials[channel->item]->emission;
    default: return &properties->materials[channel->item]->values;
    }
}

float *animated_properties_target(animated_properties *properties, const clip_channel *channel) {
    return (float *)((char *)record_of(properties, channel) + channel->offset);
}

void animated_properties_settle(animated_properties *properties) {
    const model *source = properties->source;
    for (size_t i = 0; i < source->materials.count; i++) {
        animated_material *copy = properties->materials[i];
        if (!copy) continue;
        copy->values.opacity = saturate(copy->values.opacity);
        if (copy->emission_is_keyed) copy->values.emissive = emission_radiance(copy->emission);
    }
}

const material *animated_properties_material(const animated_properties *properties, int index) {
    return properties->materials[index] ? &properties->materials[index]->values : NULL;
}
