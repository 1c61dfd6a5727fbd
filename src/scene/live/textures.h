// Gives a scene a texture from memory, or new pixels for one.
#pragma once

#include "scene/scene.h"

/// Takes over `picture`, an IMAGE_RGBA8, even on failure. Null takes the texture away.
bool scene_set_texture(scene *scene, const char *name, image *picture, report *report);
