// Ray marching from the ground through a field of clouds, in SIMD bundles.
#pragma once

#include "nature/cloud_field.h"

enum { CLOUD_RAYS = 16 };

#define CLOUD_RANGE 70.0f ///< Kilometres. Nothing further is looked at.

/// Unit directions, none below the horizon.
typedef struct cloud_rays {
    float x[CLOUD_RAYS], y[CLOUD_RAYS], z[CLOUD_RAYS];
} cloud_rays;

/// What each ray met. The light and the distance are means over the cumulus that it sees.
typedef struct cloud_views {
    float opacity[CLOUD_RAYS];
    float direct[CLOUD_RAYS];   ///< The fraction of the light that comes straight through the cloud.
    float diffused[CLOUD_RAYS]; ///< The fraction that wanders through it.
    float sky[CLOUD_RAYS];      ///< The fraction of the light from overhead.
    float distance[CLOUD_RAYS];
    float cirrus[CLOUD_RAYS]; ///< The opacity of the high layer behind.
} cloud_views;

/// `origin` is the viewer's x and z in the field, within 200 kilometres of zero.
void cloud_march(const cloud_field *field, float2 origin, const cloud_rays *rays, cloud_views *views);
