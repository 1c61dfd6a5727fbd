// One model part of a 3MF file: its objects (part.c) and their colours and textures (properties.c).
#pragma once

#include "base/map.h"
#include "formats/3mf/package.h"
#include "formats/face_set.h"
#include "formats/texture_set.h"

enum { THREEMF_TRANSLUCENT = FACE_MATERIAL_COUNT, THREEMF_MAX_RESOURCES = 1 << 20 };

/// A build item or a component: an object, perhaps of another part, in a place.
typedef struct placed_object {
    int64_t entry; ///< The part's.
    uint32_t id;
    matrix transform;
} placed_object;

typedef ARRAY(placed_object) placed_objects;

/// What a corner of a triangle can look like.
typedef struct corner_property {
    float4 color; ///< sRGB, with alpha.
    float2 uv;
    int material;
} corner_property;

typedef enum resource_kind { RESOURCE_OBJECT, RESOURCE_TEXTURE, RESOURCE_PROPERTIES } resource_kind;

typedef struct resource {
    resource_kind kind;
    int mesh;       ///< An object's, or -1.
    float3 origin;  ///< Where that mesh belongs.
    bool is_helper; ///< An object that is not printed, such as a slicer's modifier.
    placed_objects components;
    int material;                      ///< A texture's, or that of a group of texture coordinates.
    ARRAY(corner_property) properties; ///< A group's.
} resource;

typedef struct embedded_texture {
    byte_array bytes;
    int source, material;
} embedded_texture;

/// What all of a file's parts share.
typedef struct threemf_reader {
    const char *path;
    const loader *loader;
    model *result;
    package package;
    map resources; ///< By resource_key.
    ARRAY(int64_t) entries_read;
    texture_set texture_sources;
    ARRAY(embedded_texture) textures;
    float unit;           ///< The root part's, in metres.
    placed_objects items; ///< The root part's.
    unsigned warned;      ///< A bit for each warning that is given only once.
} threemf_reader;

typedef struct part_reader {
    threemf_reader *file;
    report *report;
    int64_t entry;
    bool is_root;
    resource *open;                 ///< The one whose element has started and not ended.
    ARRAY(const resource *) layers; ///< The groups that the open one mixes.
    ARRAY(uint32_t) mixed;          ///< For composite materials, which of the first layer's properties.
    unsigned multiplied;            ///< A bit for each layer that multiplies those under it.
    face_set set;
    int64_t group_id, property_index; ///< The open object's, or -1.
} part_reader;

static inline uint64_t resource_key(int64_t entry, uint32_t id) { return hash_mix(0, (uint64_t)entry << 32 | id); }

/// Reads a part, unless it has been read. The first is the root.
bool part_read(threemf_reader *file, int64_t entry);
void resource_destroy(void *item);

// Between part.c and properties.c.

/// Reads up to `room` numbers, and fails if there are fewer than `needed`. `count` may be null.
bool part_numbers(const part_reader *part, const char **attributes, const char *name, double *numbers, size_t needed,
                  size_t room, size_t *count);
bool part_open_resource(part_reader *part, const char **attributes, resource_kind kind);

/// Ignores an element that is not about properties.
bool properties_start_element(part_reader *part, const char *name, const char **attributes);
/// Null if there is none.
const corner_property *properties_find(const part_reader *part, int64_t group_id, int64_t index);
