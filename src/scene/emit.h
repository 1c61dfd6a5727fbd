// Fills a scene's frame.
#pragma once

#include "scene/scene.h"

/// Puts only the objects in the frame, as the tracks have them at `seconds`. It takes no steps.
bool scene_emit_objects(scene *scene, double seconds, report *report);

/// Adds the rest, after the objects: post-processing, fog, wind, motion blur and the environment.
void scene_emit_sections(scene *scene);

frame_usage frame_usage_of(const frame *frame);
