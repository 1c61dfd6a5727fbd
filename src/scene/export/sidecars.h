// The files that are saved beside a scene for what it was given in memory: a PNG for a texture, a .npy for a long
// array.
//
// Each is named after the scene and a hash of its contents, so saving never changes a file that another scene needs.
#pragma once

#include "base/file.h"
#include "scene/scene.h"

typedef struct sidecars {
    const scene *scene;
    const char *scene_path;
    report *report;
    bool failed;
    ARRAY(file_contents) files; ///< They own their paths and bytes.
    map paths;                  ///< By the address of what is in them.
} sidecars;

/// The name of the file that is to hold a file key's value, to be freed. Null if the value needs none.
char *sidecar_for(sidecars *beside, json_object *value);
/// Writes them and then the scene, all or none.
bool sidecars_write(sidecars *beside, const char *scene_text, size_t size);
void sidecars_free(sidecars *beside);
