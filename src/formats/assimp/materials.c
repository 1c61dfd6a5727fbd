// These formats describe surfaces much as MTL does, so they are put in its terms and follow its rules.
#include "base/path.h"
#include "formats/assimp/collada.h"
#include "formats/assimp/converter.h"

#include <string.h>

enum { MAX_MATERIALS = 1 << 16 };

typedef struct material_reader {
    const converter *state;
    const struct aiMaterial *source;
} material_reader;

// The last three are what an AI_MATKEY_ stands for. `numbers` is left alone unless all are there and finite.
static bool get_numbers(material_reader in, float *numbers, unsigned count, const char *key, unsigned type,
                        unsigned index) {
    float found[16] = {0}; // Assimp 5.2 may write more than it is asked for.
    unsigned found_count = count;
    bool ok = in.state->library->aiGetMaterialFloatArray(in.source, key, type, index, found, &found_count) ==
                  aiReturn_SUCCESS &&
              found_count >= count && all_finite(found, count);
    if (ok) memcpy(numbers, found, count * sizeof *numbers);
    return ok;
}

static void read_values(material_reader in, mtl_material *definition) {
    static const struct {
        mtl_value which;
        unsigned width;
        const char *key;
        unsigned type, index;
    } keys[] = {
        {MTL_DIFFUSE, 3, AI_MATKEY_COLOR_DIFFUSE},      {MTL_DIFFUSE, 3, AI_MATKEY_BASE_COLOR},
        {MTL_SPECULAR, 3, AI_MATKEY_COLOR_SPECULAR},    {MTL_EMISSIVE, 3, AI_MATKEY_COLOR_EMISSIVE},
        {MTL_SHININESS, 1, AI_MATKEY_SHININESS},        {MTL_OPACITY, 1, AI_MATKEY_OPACITY},
        {MTL_ROUGHNESS, 1, AI_MATKEY_ROUGHNESS_FACTOR}, {MTL_METALLIC, 1, AI_MATKEY_METALLIC_FACTOR},
    };
    float3 *values = definition->values;
    for (size_t i = 0; i < COUNT_OF(keys); i++)
        definition->given[keys[i].which] |=
            get_numbers(in, values[keys[i].which].at, keys[i].width, keys[i].key, keys[i].type, keys[i].index);
    // Exporters disagree on which end is opaque, and nobody means a surface that cannot be seen.
    definition->given[MTL_OPACITY] &= values[MTL_OPACITY].x > 0;
}

// An embedded image goes by its own name.
static char *texture_reference(const struct aiScene *scene, const struct aiString *written) {
    const char *name = written->data;
    int found = -1;
    for (unsigned i = 0; i < scene->mNumTextures; i++) {
        const char *own = scene->mTextures[i]->mFilename.data;
        if (strcmp(own, name) == 0 || (found < 0 && strcmp(path_name(own), path_name(name)) == 0)) found = (int)i;
    }
    return found >= 0 ? format_text("%c%d", EMBEDDED_MARK, found) : name_of(written);
}

static map_wrap read_wrap(material_reader in, const char *key, unsigned type, unsigned index) {
    float mode = aiTextureMapMode_Wrap;
    get_numbers(in, &mode, 1, key, type, index);
    return mode == aiTextureMapMode_Wrap ? WRAP_REPEAT : mode == aiTextureMapMode_Mirror ? WRAP_MIRROR : WRAP_CLAMP;
}

// Assimp's rotation is about the image's centre. It passes COLLADA's number on, which some exporters give in degrees.
static void turn_map(float angle, mtl_map *map) {
    if (angle == 0) return;
    map->rotation = fabsf(angle) > 2.01f * PI ? radians(angle) : angle;
    float cosine = cosf(map->rotation), sine = sinf(map->rotation);
    float2 arm = sub2(map->offset, f2(0.5f, 0.5f));
    map->offset = f2(0.5f + cosine * arm.x - sine * arm.y, 0.5f + sine * arm.x + cosine * arm.y);
}

static mtl_map *read_map(material_reader in, enum aiTextureType type) {
    struct aiString name = {0};
    if (in.state->library->aiGetMaterialString(in.source, AI_MATKEY_TEXTURE(type, 0), &name) != aiReturn_SUCCESS ||
        !*path_name(name.data))
        return NULL;
    if (strcmp(name.data, COLLADA_NO_IMAGE) == 0) {
        in.state->result->has_empty_image = true;
        return NULL;
    }
    float placing[5] = {0, 0, 1, 1, 0}; // Offset, scale and rotation.
    get_numbers(in, placing, COUNT_OF(placing), AI_MATKEY_UVTRANSFORM(type, 0));
    mtl_map *map = NEW(mtl_map);
    *map = (mtl_map){
        .file = texture_reference(in.state->scene, &name),
        .offset = f2(placing[0], placing[1]),
        .scale = f2(placing[2], placing[3]),
        .strength = 1,
        .channel = -1,
        .wrap = {read_wrap(in, AI_MATKEY_MAPPINGMODE_U(type, 0)), read_wrap(in, AI_MATKEY_MAPPINGMODE_V(type, 0))}};
    turn_map(placing[4], map);
    return map;
}

static void read_maps(material_reader in, mtl_material *definition) {
    static const struct {
        int slot;
        enum aiTextureType type;
    } kinds[] = {
        {MAP_BASE_COLOR, aiTextureType_BASE_COLOR},
        {MAP_BASE_COLOR, aiTextureType_DIFFUSE},
        {MAP_OPACITY, aiTextureType_OPACITY},
        {MAP_EMISSIVE, aiTextureType_EMISSION_COLOR},
        {MAP_EMISSIVE, aiTextureType_EMISSIVE},
        {MAP_SPECULAR_COLOR, aiTextureType_SPECULAR},
        {MAP_METALLIC, aiTextureType_METALNESS},
        {MAP_ROUGHNESS, aiTextureType_DIFFUSE_ROUGHNESS},
        {MTL_SHININESS_MAP, aiTextureType_SHININESS},
        {MAP_OCCLUSION, aiTextureType_AMBIENT_OCCLUSION},
        // Each of these slots may hold either heights or normals.
        {MTL_BUMP, aiTextureType_NORMAL_CAMERA},
        {MTL_BUMP, aiTextureType_NORMALS},
        {MTL_BUMP, aiTextureType_HEIGHT},
    };
    for (size_t i = 0; i < COUNT_OF(kinds); i++)
        if (!definition->maps[kinds[i].slot]) definition->maps[kinds[i].slot] = read_map(in, kinds[i].type);
}

unsigned material_uv_set(const converter *state, unsigned material_index) {
    float set = 0;
    get_numbers((material_reader){state, state->scene->mMaterials[material_index]}, &set, 1,
                AI_MATKEY_UVWSRC_DIFFUSE(0));
    return (unsigned)clampf(set, 0, AI_MAX_NUMBER_OF_TEXTURECOORDS - 1);
}

bool convert_materials(converter *state) {
    const struct aiScene *scene = state->scene;
    if (scene->mNumMaterials > MAX_MATERIALS)
        return FAIL(state->report, "there are more materials than the limit of %d", MAX_MATERIALS);
    for (unsigned i = 0; i < scene->mNumMaterials; i++) {
        mtl_material definition = {0};
        material_reader in = {state, scene->mMaterials[i]};
        read_values(in, &definition);
        read_maps(in, &definition);
        // PMX keeps its exponent where other formats keep a strength.
        if (path_has_suffix(state->path, "pmx"))
            definition.given[MTL_SHININESS] =
                get_numbers(in, definition.values[MTL_SHININESS].at, 1, AI_MATKEY_SHININESS_STRENGTH);
        // Here an image replaces the colour.
        if (definition.maps[MAP_BASE_COLOR]) {
            definition.values[MTL_DIFFUSE] = splat3(1);
            definition.given[MTL_DIFFUSE] = true;
        }
        PUSH(state->result->materials, definition);
    }
    // A height of 0 marks an encoded image, the only kind that these formats hold; its width is then its size.
    for (unsigned i = 0; i < scene->mNumTextures; i++) {
        const struct aiTexture *texture = scene->mTextures[i];
        size_t size = texture->mHeight == 0 && texture->pcData ? texture->mWidth : 0;
        PUSH(state->result->images, (file_data){.bytes = (const uint8_t *)texture->pcData, .size = size});
    }
    return true;
}
