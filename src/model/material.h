// A PBR material, in glTF's terms. Every format and the scene file fill the same record.
#pragma once

#include "base/hash.h"
#include "image/image.h"

/// Each map multiplies the factor of the same name. Colour maps are sRGB, the others linear.
typedef enum map_role {
    MAP_BASE_COLOR, ///< Its alpha multiplies the opacity.
    MAP_OPACITY,
    MAP_NORMAL,
    MAP_METALLIC,
    MAP_ROUGHNESS,
    MAP_OCCLUSION,
    MAP_EMISSIVE,
    MAP_SPECULAR,
    MAP_SPECULAR_COLOR,
    MAP_CLEARCOAT,
    MAP_CLEARCOAT_ROUGHNESS,
    MAP_CLEARCOAT_NORMAL,
    MAP_SHEEN_COLOR,
    MAP_SHEEN_ROUGHNESS,
    MAP_TRANSMISSION,
    MAP_THICKNESS,
    MAP_IRIDESCENCE,
    MAP_IRIDESCENCE_THICKNESS, ///< Mixes the minimum and the maximum.
    MAP_ANISOTROPY,            ///< A direction in red and green, and a strength in blue.
    MAP_SURFACE, ///< A procedural texture's: the normal's x and y in red and green, and roughness in blue.
    MAP_COUNT
} map_role;

typedef enum map_wrap { WRAP_REPEAT, WRAP_CLAMP, WRAP_MIRROR } map_wrap;

HASHED_STRUCTS_BEGIN

typedef struct material_map {
    image *image; ///< An owned reference to an IMAGE_RGBA8 image, or null.
    int channel;  ///< Which of r, g, b, a holds a one-value map.
    int uv_set;   ///< Which of the mesh's two.
    /// As in KHR_texture_transform: scale, then rotate (radians), then offset.
    float2 offset, scale;
    float rotation;
    map_wrap wrap[2];
    bool magnify_nearest, minify_nearest, no_mipmaps, unused;
} material_map;

enum { MAX_DISPERSION = 1000 };

typedef enum alpha_mode { ALPHA_OPAQUE, ALPHA_MASK, ALPHA_BLEND } alpha_mode;

typedef struct material {
    float3 base_color;
    float opacity; ///< It follows `base_color`, so that the two can be animated as one RGBA.
    float3 emissive, specular_color;
    float metallic, roughness, specular, ior;
    float normal_scale, occlusion_strength;
    float clearcoat, clearcoat_roughness, clearcoat_normal_scale;
    float3 sheen_color;
    float sheen_roughness;
    float transmission, thickness; ///< A thickness of 0, in the mesh's units, is a thin wall that does not refract.
    float3 attenuation_color;      ///< What white light becomes over `attenuation_distance`, where 0 stands for no end.
    float attenuation_distance;
    float dispersion; ///< 20 over the Abbe number.
    float iridescence, iridescence_ior;
    float2 iridescence_thickness;          ///< Minimum and maximum, in nanometres.
    float anisotropy, anisotropy_rotation; ///< In degrees from the tangent.
    float alpha_cutoff;
    float translucency; ///< The fraction of the light on its back that shines through, as in a leaf.
    float
        triplanar; ///< Above 0, the maps ignore the uvs and are projected along the mesh's axes, this many metres wide.
    alpha_mode alpha_mode;
    int grain; ///< The axis along which projected maps run from left to right.
    bool unlit, double_sided, flat_shaded;
    bool foliage; ///< Its normals describe a crown or a field, and so hold for both faces.
    /// The older workflow: `base_color` is the diffuse colour and `specular_color` the reflectance head-on.
    /// `roughness` and its map hold glossiness, and `metallic` is unused.
    bool specular_glossiness;
    bool unused[7];
    material_map maps[MAP_COUNT];
} material;

HASHED_STRUCTS_END

/// White, opaque, not metal, roughness 0.5, with no maps and every map's transform the identity.
material material_default(void);
/// A copy with its own references to the images.
material material_copy(const material *source);
void material_release(material *material);

/// Equal for materials with the same values and the very same images.
uint64_t material_hash(const material *material);

static inline bool map_is_color(map_role role) {
    return role == MAP_BASE_COLOR || role == MAP_EMISSIVE || role == MAP_SPECULAR_COLOR || role == MAP_SHEEN_COLOR;
}

/// The fallback for a texture that cannot be read: light grey for a base colour, and otherwise one that
/// leaves the surface plain.
image *material_fallback_texture(map_role role);
