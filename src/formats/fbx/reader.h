// What the parts of the FBX reader share while they turn the graph of objects into a model.
#pragma once

#include "formats/fbx/motion.h"
#include "formats/obj/mtl.h"

/// A slider that morphs through one shape, or through several in turn.
typedef struct fbx_blend_channel {
    fbx_animated percent;
    ARRAY(const fbx_object *) shapes;
    ARRAY(float) full_percents; ///< Where each shape has its full weight.
} fbx_blend_channel;

/// A node's geometry.
typedef struct fbx_instance {
    const fbx_node *node;
    const fbx_object *geometry;
    int placed; ///< The model's node that holds the mesh.
} fbx_instance;

typedef struct fbx_material {
    mtl_material definition;
    fbx_text uv_sets[2]; ///< The names that its textures ask for.
    int uv_set_count;
} fbx_material;

typedef struct fbx_reader {
    fbx_file file;
    fbx_graph graph;
    const file_access *files;
    model *result;
    ARRAY(fbx_node) nodes; ///< Each after its parent. An object's `index` counts in the array for its class.
    ARRAY(fbx_instance) instances;
    ARRAY(fbx_blend_channel) blend_channels;
    ARRAY(fbx_material) materials; ///< As the model's.
    ARRAY(file_data) videos;       ///< The images that the file holds, still encoded.
    name_table videos_by_path;
    bool warned_of_attributes;
} fbx_reader;

/// The materials of faces that have none: grey, or white under vertex colours.
enum { FBX_PLAIN_MATERIAL, FBX_PAINTED_MATERIAL };

// In this order.
bool fbx_warn_of_omissions(fbx_reader *reader); ///< Once for each kind.
bool fbx_read_materials(fbx_reader *reader);    ///< Lists them; mtl_convert then makes the model's.
bool fbx_read_blend_channels(fbx_reader *reader);
bool fbx_read_nodes(fbx_reader *reader); ///< With their meshes and skins.
bool fbx_read_clips(fbx_reader *reader);

/// A geometry's primitives while they are built.
typedef struct fbx_mesh {
    const fbx_object *geometry;
    size_t point_count;       ///< Of control points, which the corners of polygons share and deformers move.
    model_mesh *group;        ///< In the model.
    ARRAY(uint32_t *) points; ///< For each primitive, each vertex's control point. Scratch memory.
} fbx_mesh;

/// Adds a primitive for each of the node's materials that the geometry uses.
bool fbx_read_geometry(fbx_reader *reader, const fbx_node *node, fbx_mesh *target);
/// Gives the primitives their joint weights and morph targets.
bool fbx_read_deformers(fbx_reader *reader, fbx_mesh *target);
/// Gives the instance's node a skin, if its geometry has one.
bool fbx_read_skin(fbx_reader *reader, const fbx_instance *instance);
/// Writes the weight of each of the geometry's morph targets.
void fbx_morph_weights(const fbx_reader *reader, const fbx_object *geometry, fbx_moment *moment, float *weights);

/// Takes the moment's work from the file's allowance, and starts its count again.
static inline bool fbx_pay_for(fbx_file *file, fbx_moment *moment) {
    enum { BYTES_PER_STEP = 4 };
    size_t steps = moment->steps + 1;
    moment->steps = 0;
    return fbx_spend(file, steps, BYTES_PER_STEP);
}
