// A frame's surfaces as rays meet them: those behind the camera too. Positions are relative to the eye.
#pragma once

#include "device/rays/ray_scene.h"
#include "render/surfaces/planar_reflections.h"

/// As bits of a ray_pipeline's masks.
enum {
    RAY_SEEING = 1 << 0,  ///< From the camera, before any diffuse bounce. It culls back faces, as the rasteriser does.
    RAY_BOUNCED = 1 << 1, ///< After one.
    RAY_SHADOW = 1 << 2,  ///< Meets what blocks light.
    RAY_TINT = 1 << 3,    ///< Meets what lets some through.
};

/// What the tracer needs to know of an instance, beside what its shader says.
typedef struct traced_surface {
    const material *material; ///< Null for terrain, water and mirrors.
    uint32_t triangle_count;
    bool is_water, is_mirror, has_layers;
    bool is_solid;  ///< It refracts.
    bool is_lens;   ///< Photons are traced through it.
    box3 bounds;    ///< In the world.
    bool is_smooth; ///< Its normals are its vertices', with no map.
    bool is_sheer;  ///< Light reaches it from both sides.
    bool emits_behind;
} traced_surface;

typedef struct traced_scene {
    ray_scene *rays;
    ARRAY(traced_surface) surfaces; ///< One for each of its instances.
    bool has_layers;
    int lens_count;
    draw_list list;
    reflector_list reflectors;
} traced_scene;

/// Free `scene`, which starts as zeros, whether or not this fails.
bool traced_scene_build(traced_scene *scene, const draw_context *context, ocean_cache *oceans, const view *view,
                        report *report);
void traced_scene_free(traced_scene *scene);
