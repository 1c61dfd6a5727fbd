// What a vehicle adds to the frame: its moving parts, headlights, shock waves and engine sound.
#pragma once

#include "scene/objects/object.h"

void vehicle_update(object *self, scene *scene);

void vehicle_emit(const object *self, const matrix *transform, frame *frame);
