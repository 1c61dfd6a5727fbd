// From a name on the command line, or a document, to a scene.
#pragma once

#include "scene/scene.h"

/// `input` is a scene file, a model file or a shipped world's name. `overrides` are "PATH=VALUE" texts.
scene *scene_load(const file_access *files, const char *input, const char *const *overrides, size_t override_count,
                  report *report);

/// Takes over `document`; null, as from a failure, passes through. `path` names it, and its file names count from
/// there.
scene *scene_create(const file_access *files, const char *path, json_object *document, const char *const *overrides,
                    size_t override_count, report *report);

void scene_destroy(scene *scene);

/// The shipped worlds' names with commas between them, to be freed.
char *shipped_world_names(void);
