// Another scene file as a reusable part: its materials and objects, without its camera or environment.
#pragma once

#include "scene/load/builder.h"

bool is_scene_file(const char *path);

/// Builds the file's objects as children of `parent`. `materials`, which may be null, replaces the part's own by name.
bool build_part(builder *build, const char *path, json_object *materials, object *parent);
