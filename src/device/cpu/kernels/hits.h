// Runs shaders for a ray tracer, with no rasteriser and no target.
#pragma once

#include "device/cpu/kernels/lanes.h"
#include "device/cpu/recording.h"
#include "device/ray.h"

#define place_vertices FOR_THIS_ISA(place_vertices)
#define shade_hits FOR_THIS_ISA(shade_hits)
#define covers_hit FOR_THIS_ISA(covers_hit)
#define shade_items FOR_THIS_ISA(shade_items)

void place_vertices(const recorded_draw *draw, const instance_data *instance, size_t count, float3 *positions);
void shade_hits(const recorded_draw *draw, const instance_data *instances, ray_hit *const *hits, int count);
bool covers_hit(const recorded_draw *draw, const instance_data *instances, ray_hit *hit);
void shade_items(const bound_shader *shader, int count, shader_output *outputs);
