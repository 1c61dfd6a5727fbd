// An indexed face set, as PLY, STL, OFF and 3MF hold one, and how it becomes a model's meshes.
#pragma once

#include "base/loader.h"
#include "formats/positions.h"
#include "model/model.h"

/// The materials that face_set_add_materials starts a model with. A reader's own come after them.
enum { FACE_MATERIAL_PLAIN, FACE_MATERIAL_PAINTED, FACE_MATERIAL_COUNT };

/// In a colour's place: none was given.
#define NO_COLOR f4(0, 0, 0, -1)
/// The linear colour of what has none.
#define PLAIN_GREY 0.8f

typedef ARRAY(float4) color_array;

/// Triangles, lines or points. The other arrays cover only the first so many indices, and are empty until needed.
typedef struct face_list {
    ARRAY(uint32_t) indices;
    ARRAY(float2) uvs;
    color_array colors;
    ARRAY(int) materials;
} face_list;

/// A face of more than three corners. They wait at the start of its triangles' room until all positions are known.
typedef struct waiting_polygon {
    uint32_t first_index, corner_count;
} waiting_polygon;

/// All zeros is empty. Numbers are as the file has them: colours are sRGB, and v runs up the image.
typedef struct face_set {
    // One for each vertex. All but the positions may be empty.
    position_list positions;
    ARRAY(float3) normals;
    ARRAY(float2) uvs;
    color_array colors;

    float white;  ///< The colours' full value. 0 chooses 1, 255 or 65,535 by the brightest.
    int material; ///< Of the faces for which their list has none.
    face_list lists[MESH_POINTS + 1];
    ARRAY(waiting_polygon) polygons;
    ARRAY(uint32_t) corners; ///< Of the face that is being read.
} face_set;

/// What a face says of its corners, in place of what their vertices say.
typedef struct face_attributes {
    int material;
    const float2 *uvs;    ///< Null, or one for each corner.
    const float4 *colors; ///< Null, or one for each corner, or just one if `one_color`.
    bool one_color;
} face_attributes;

/// Gives an empty set `count` zeroed vertices. `attributes` are a mesh's bits. Only a `precise` set keeps remainders.
bool face_set_allocate(face_set *set, size_t count, unsigned attributes, bool precise, report *report);

/// Checks a vertex's index, and adds it to the face that is being read.
bool face_set_add_corner(face_set *set, double index, report *report);
/// One corner makes a point, and two a line.
bool face_set_end_face(face_set *set, face_attributes attributes, report *report);

/// Adds a mesh to `result`, and uses the set up. With no faces it is a point cloud. The mesh belongs at `origin`.
/// A number that is not finite is a warning, which starts with `place`.
bool face_set_build(face_set *set, const char *place, const loader *loader, model *result, float3 *origin);

/// The rest of reading a file that holds one set: builds it, gives it a node and chooses its colours.
bool face_set_to_model(face_set *set, const char *path, const loader *loader, model *result);

void face_set_release(face_set *set);

void face_set_add_materials(model *result);
/// A white material, for a texture or vertex colours to multiply.
material face_set_white_material(void);
/// Once the textures are decoded. A texture takes the place of vertex colours, unless it could not be read.
void face_set_choose_colors(model *result);

/// Adds a node that is shown, and returns its index. `parent` and `mesh` may be -1.
int face_set_add_node(model *result, int parent, int mesh, matrix to_parent);
