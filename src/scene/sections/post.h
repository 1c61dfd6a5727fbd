// The `post` and `fog` sections: tone mapping, anti-aliasing, SSAO, bloom and height fog.
#pragma once

#include "scene/property/property.h"

/// They read straight into frame_post and frame_fog.
extern const property_table post_table, fog_table;
