// Emits an object's instances, with the numbers that the instance and part masks show.
#pragma once

#include "scene/objects/object.h"

/// `next` holds the first free numbers, and moves past this object's. A hidden object keeps its numbers, so that
/// hiding it changes no other's.
void object_emit_numbered(object *self, mask_numbers *next, frame *frame);
