// MTL material libraries: what they say (mtl.c), and the physically based materials made from that (mtl_convert.c).
#pragma once

#include "base/file.h"
#include "base/loader.h"
#include "formats/name_table.h"
#include "model/model.h"

typedef enum mtl_value {
    MTL_DIFFUSE,
    MTL_SPECULAR,
    MTL_EMISSIVE,
    MTL_SHEEN,
    MTL_FILTER,
    MTL_ILLUMINATION,
    MTL_ANISOTROPY,
    MTL_ANISOTROPY_TURN,
    MTL_SHININESS,
    MTL_IOR,
    MTL_OPACITY,
    MTL_TRANSPARENCY,
    MTL_ROUGHNESS,
    MTL_METALLIC,
    MTL_CLEARCOAT,
    MTL_CLEARCOAT_ROUGHNESS,
    MTL_VALUE_COUNT
} mtl_value;

/// Maps that must be interpreted have slots of their own after the roles.
enum { MTL_BUMP = MAP_COUNT, MTL_SHININESS_MAP, MTL_REFLECTION_MAP, MTL_MAP_COUNT };

typedef struct mtl_map {
    char *file;
    size_t line;               ///< 0 if it is from a format without lines.
    const file_data *embedded; ///< The image itself, if the model holds it. `file` then only tells it from others.
    float2 offset, scale;      ///< With v running up the image.
    float rotation;            ///< Anticlockwise in radians, after the scale and before the offset.
    float strength;
    int channel; ///< -1 if not given.
    int uv_set;
    map_wrap wrap[2];
} mtl_map;

typedef struct mtl_material {
    const char *library_path, *obj_path;
    bool from_blender;              ///< Which gives some maps meanings of its own.
    float3 values[MTL_VALUE_COUNT]; ///< A single number fills all three.
    bool given[MTL_VALUE_COUNT];
    mtl_map *maps[MTL_MAP_COUNT]; ///< Null where there is none.
} mtl_material;

/// All zeros is empty.
typedef struct mtl_library {
    ARRAY(mtl_material) materials;
    name_table materials_by_name, materials_by_loose_name;
    ARRAY(char *) paths;
    name_table paths_seen;
    const char *obj_path;
    bool from_blender; ///< The file being read.
    bool incomplete;   ///< A file could not be opened.
} mtl_library;

/// Adds the files that one mtllib statement lists. One that cannot be opened is only a warning.
bool mtl_read_libraries(mtl_library *library, const char *obj_path, const char *list, const loader *loader);
/// Adds the library that is named like the OBJ file, if there is one: the two are often renamed together.
bool mtl_read_namesake(mtl_library *library, const char *obj_path, const loader *loader);
/// Failing the exact name, one that differs in letter case, quotes, underscores or a comment. Null if there is none.
const mtl_material *mtl_find(const mtl_library *library, const char *name);
void mtl_release_maps(mtl_material *definition);
void mtl_release(mtl_library *library);

/// Gives the model a material for each definition, with its images. A null one gives plain light grey.
bool mtl_convert(const mtl_material *const *definitions, size_t count, const loader *loader, model *result);
