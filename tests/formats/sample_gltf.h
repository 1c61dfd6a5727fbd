// A small glTF file that uses most of the format, and ways to vary it. Its JSON is written with ' for ".
#pragma once

#include "formats/models.h"

typedef struct sample_buffer {
    float positions[4][3], times[2], translations[2][3], spline[6][3], offset[3], weights[2], turns[2][4];
    uint16_t indices[4];
    uint8_t joints[4][4], joint_weights[4][4], uvs[4][2], sparse_index[4];
} sample_buffer;

static const sample_buffer SAMPLE_BUFFER = {
    .positions = {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {1, 1, 0}},
    .times = {1, 3},
    .translations = {{0, 0, 0}, {0, 0, 8}},
    .spline = {{9, 9, 9}, {0, 0, 0}, {0, 0, 0}, {0, 0, 12}, {0, 0, 8}, {9, 9, 9}}, // z = (t - 1)^3
    .offset = {2, 0, 0},
    .weights = {0, 1},
    .turns = {{0, 0, 0, 1}, {0, 0, 1, 0}},
    .indices = {0, 1, 2, 3},
    .joints = {{0, 9, 9, 9}, {0}, {0, 1}, {1}},
    .joint_weights = {{255}, {255}, {100, 100}, {255}},
    .uvs = {{0, 255}, {255, 255}, {0, 0}, {255, 0}},
    .sparse_index = {3},
};

static const char SAMPLE_JSON[] =
    "{'asset':{'version':'2.0'},'scene':0,'scenes':[{'nodes':[0,1]}],'buffers':[{'uri':'m.bin','byteLength':256}],"
    "'bufferViews':[{'buffer':0,'byteLength':256}],'accessors':["
    "{'bufferView':0,'componentType':5126,'count':4,'type':'VEC3'},"
    "{'bufferView':0,'byteOffset':48,'componentType':5126,'count':2,'type':'SCALAR'},"
    "{'bufferView':0,'byteOffset':56,'componentType':5126,'count':2,'type':'VEC3'},"
    "{'bufferView':0,'byteOffset':80,'componentType':5126,'count':6,'type':'VEC3'},"
    "{'componentType':5126,'count':4,'type':'VEC3','sparse':{'count':1,'values':{'bufferView':0,'byteOffset':152},"
    "'indices':{'bufferView':0,'byteOffset':252,'componentType':5121}}},"
    "{'bufferView':0,'byteOffset':164,'componentType':5126,'count':2,'type':'SCALAR'},"
    "{'bufferView':0,'byteOffset':172,'componentType':5126,'count':2,'type':'VEC4'},"
    "{'bufferView':0,'byteOffset':204,'componentType':5123,'count':4,'type':'SCALAR'},"
    "{'bufferView':0,'byteOffset':212,'componentType':5121,'count':4,'type':'VEC4'},"
    "{'bufferView':0,'byteOffset':228,'componentType':5121,'normalized':true,'count':4,'type':'VEC4'},"
    "{'bufferView':0,'byteOffset':244,'componentType':5121,'normalized':true,'count':4,'type':'VEC2'}],"
    "'meshes':[{'primitives':[{'mode':5,'indices':7,'material':0,'targets':[{'POSITION':4}],"
    "'attributes':{'POSITION':0,'JOINTS_0':8,'WEIGHTS_0':9,'TEXCOORD_5':10}}]}],"
    "'materials':[{'pbrMetallicRoughness':{'metallicRoughnessTexture':{'index':0,'texCoord':5}},'emissiveFactor':[1,0,"
    "0],"
    "'extensions':{'KHR_materials_emissive_strength':{'emissiveStrength':4},'X_unknown':{}}}],"
    "'textures':[{'source':0,'sampler':0}],'samplers':[{'wrapT':33071,'minFilter':9728}],"
    "'images':[{'uri':'a%20b.png'},{'uri':'unused.png'}],'skins':[{'joints':[1,2]}],"
    "'cameras':[{'type':'orthographic','orthographic':{'ymag':2,'znear':1,'zfar':9}}],"
    "'extensions':{'KHR_lights_punctual':{'lights':[{'type':'spot','spot':{'outerConeAngle':0.5}}]}},"
    "'nodes':[{'mesh':0,'skin':0},{'children':[2]},{'children':[3]},"
    "{'camera':0,'translation':[1,0,0],'scale':[3,3,3],'extensions':{'KHR_lights_punctual':{'light':0}}}],"
    "'animations':[{'name':'lift','samplers':[{'input':1,'output':2}],"
    "'channels':[{'sampler':0,'target':{'node':2,'path':'translation'}}]}]}";

/// The sample's JSON with one piece replaced, to be freed.
static inline char *sample_json(const char *old, const char *replacement) {
    const char *at = strstr(SAMPLE_JSON, old);
    REQUIRE(at, "the sample lacks %s", old);
    char *text = format_text("%.*s%s%s", (int)(at - SAMPLE_JSON), SAMPLE_JSON, replacement, at + strlen(old));
    for (char *quote = strchr(text, '\''); quote; quote = strchr(quote, '\'')) *quote = '"';
    return text;
}

static inline const char *sample_file(const char *old, const char *replacement) {
    scratch_bytes("m.bin", &SAMPLE_BUFFER, sizeof SAMPLE_BUFFER);
    scratch_picture("a b.png", 2, 1, (const uint8_t[]){1, 2, 3, 255, 4, 5, 6, 255});
    char *text = sample_json(old, replacement);
    const char *path = scratch_text("m.GLTF", text);
    free(text);
    return path;
}

static inline void append_word(byte_array *file, size_t value) {
    for (int i = 0; i < 4; i++) PUSH(*file, (uint8_t)(value >> 8 * i));
}

/// Free its items.
static inline byte_array sample_glb(void) {
    sample_file("", "");
    char *text = sample_json("'uri':'m.bin',", "");
    byte_array file = {0};
    report report = {0};
    assert_true(bytes_append(&file, "glTF\2\0\0\0", 8, &report));
    append_word(&file, 28 + strlen(text) + sizeof SAMPLE_BUFFER);
    append_word(&file, strlen(text));
    assert_true(bytes_append(&file, "JSON", 4, &report) && bytes_append(&file, text, strlen(text), &report));
    append_word(&file, sizeof SAMPLE_BUFFER);
    assert_true(bytes_append(&file, "BIN", 4, &report) &&
                bytes_append(&file, &SAMPLE_BUFFER, sizeof SAMPLE_BUFFER, &report));
    free(text);
    return file;
}
