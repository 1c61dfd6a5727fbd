// What an irradiance probe may light: a convex region, cut out by the planes of the walls near it. Unlike a probe's
// depth map, a plane is exact however thin the wall and however far apart the probes.
#pragma once

#include "render/bounce/probe_octree.h"
#include "render/bounce/probe_rays.h"

/// Moves the probe out of what it is just inside, or else marks it as buried. Then casts its first rays into `hits`,
/// and finds its planes. Returns the fraction of those rays that met a wall.
float probe_find_visibility(irradiance_probe *probe, const static_scene *scene, const ray_set *rays,
                            wide_hit hits[PROBE_FIRST_RAYS]);
