// The shadows of the sky's clouds, which fall from the first sun. See cloud_shadows.glsl.
#pragma once

#include "frame/frame.h"
#include "render/draw/view.h"

bool cloud_shadows_apply(const frame *frame);
shader_cloud_shadows cloud_shadows_of(const frame *frame, const view *view);
