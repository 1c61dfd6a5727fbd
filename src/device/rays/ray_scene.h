// Draws that are traced with rays, in place of being rasterised. Only the CPU device can do it.
//
// A draw's own vertex shader places its triangles, so wind and waves are traced as they are drawn. The rays' space is
// that of gl_Position.xyz. Its own fragment shader describes the hits, and decides the alpha test.
#pragma once

#include "device/device.h"
#include "device/ray.h"

enum { RAY_BATCH_SIZE = 1024 };

typedef struct ray_scene ray_scene;

/// A pipeline, for rays.
typedef struct ray_pipeline {
    unsigned front_mask, back_mask; ///< The kinds of ray that meet each face.
    bool clockwise, alpha_test;
    /// The vertex shader only multiplies the first stream by the instance's first three vectors, as rows. Instances can
    /// then share one BVH.
    bool is_rigid;
} ray_pipeline;

/// Null if the build or the machine lacks Embree.
ray_scene *ray_scene_create(device *device, report *report);
void ray_scene_destroy(ray_scene *scene);
/// As device_draw, with the shader in use. Instances are numbered from 0, through all draws. The geometry is of
/// triangles, and is not empty. Its buffers and the shader's textures must last as long as the scene.
void ray_scene_draw(ray_scene *scene, const ray_pipeline *pipeline, const geometry *geometry);
/// Call once, after the last draw. Any thread may then call the functions below.
bool ray_scene_build(ray_scene *scene, report *report);

/// Finds the nearest hit.
bool ray_scene_intersect(const ray_scene *scene, const ray *ray, ray_hit *hit);
/// Whether there is any hit. If not, `passed` has the masks of the draws on the way that never meet its kind.
bool ray_scene_is_blocked(const ray_scene *scene, const ray *ray, unsigned *passed);

void ray_scene_corners(const ray_scene *scene, uint32_t instance, uint32_t triangle, float3 corners[3]);
/// The hit that a ray from `origin` makes at those barycentrics, if its cone is `width` wide there.
ray_hit ray_scene_aim(const ray_scene *scene, uint32_t instance, uint32_t triangle, float2 weights, float3 origin,
                      float width);

/// Sets the outputs of at most RAY_BATCH_SIZE hits.
void ray_scene_shade(const ray_scene *scene, ray_hit *const *hits, int count);
/// Runs a shader that has no vertex stage over a row of `count` pixels.
void ray_scene_compute(const ray_scene *scene, shader_call call, int count, shader_output *outputs);
