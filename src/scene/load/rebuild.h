// Builds all of a scene's objects and sections from a document. The assets keep whatever did not change, and handles
// and simulated state go over to the matching objects. Pointers to the old objects are then stale.
#pragma once

#include "scene/load/builder.h"
#include "scene/load/document.h"

/// Takes over `document`, and leaves the frame stale. On failure the scene is as it was.
bool scene_rebuild(scene *scene, json_object *document, report *report);
/// The same from the scene's own definitions, with `edit` if that is not null.
bool scene_rebuild_written(scene *scene, const list_edit *edit, report *report);
/// Gives the top level another definition, which is borrowed, and leaves the objects and the materials as they are. So
/// it must not differ in those, nor in the seed.
bool scene_rebuild_sections(scene *scene, json_object *sections, report *report);

/// A builder for the scene's own file. Free its reader's place.
builder scene_builder(scene *scene, const loader *load, object_list *made);
/// Call when objects have been built and will stay: their definitions give up their lists of children.
void keep_built(const scene *scene, const object_list *made);
/// Frees the assets that nothing holds.
void scene_sweep(scene *scene);

/// Frees all that was built from the document. The assets, the handles and the simulation stay.
void scene_release_built(scene *built, assets *cache);
