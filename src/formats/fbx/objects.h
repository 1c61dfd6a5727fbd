// An FBX scene is a graph: objects with properties, and connections that attach one object to another or to one of
// its properties. A mesh is attached to its node, a node to its parent, and a texture to a material's colour.
#pragma once

#include "base/map.h"
#include "base/maths.h"
#include "formats/fbx/records.h"

typedef struct fbx_object fbx_object;

typedef struct fbx_link {
    fbx_object *object;
    fbx_text property; ///< Empty if it is attached to the whole object.
} fbx_link;

struct fbx_object {
    const fbx_record *record;              ///< Its name is the object's class, such as "Deformer".
    fbx_text subclass;                     ///< Such as "Skin".
    const fbx_record *properties, *shared; ///< Its own, and the template of its class.
    ARRAY(fbx_link) sources;               ///< What is attached to it, in the file's order.
    int index;                             ///< Among whatever the reader makes of its class, or -1.
};

typedef struct fbx_graph {
    ARRAY(fbx_object) objects; ///< The first is the root node.
    fbx_object settings;
    bool from_blender;
    double ticks_per_second;
} fbx_graph;

bool fbx_graph_build(fbx_graph *graph, fbx_file *file);
void fbx_graph_release(fbx_graph *graph);

/// A null `subclass` matches any.
bool fbx_is(const fbx_object *object, const char *class_name, const char *subclass);
/// The first such source, or null.
fbx_object *fbx_source(const fbx_object *object, const char *class_name, const char *subclass);
/// To be freed.
char *fbx_object_name(const fbx_file *file, const fbx_object *object);
static inline const char *fbx_place(const fbx_object *object) { return object->record->name.start; }

/// A property's record holds its name, three words about its type, and then its values.
enum { FBX_FIRST_PROPERTY_VALUE = 4 };

/// Null if neither the object nor its template has it.
const fbx_record *fbx_property(const fbx_object *object, const char *name);
double fbx_scalar(const fbx_object *object, const char *name, double fallback);
/// A single number fills all three.
float3 fbx_vector(const fbx_object *object, const char *name, float3 fallback);
/// An enum's value, or `fallback` if it is not from 0 to `count` - 1.
int fbx_choice(const fbx_object *object, const char *name, int count, int fallback);
