// One right triangle in FBX, COLLADA, 3DS and PMX. In Diorama's space it runs 1 m along x and 2 m up, and faces +z.
// Where the format can say so, it is orange or shows an image, and a bone lifts its top by 1 m in 2 s.
#pragma once

#include "formats/models.h"

typedef struct file_bytes {
    uint8_t bytes[1024];
    size_t size;
} file_bytes;

static inline void put(file_bytes *file, const void *bytes, size_t size) {
    assert_true(file->size + size <= sizeof file->bytes);
    memcpy(file->bytes + file->size, bytes, size);
    file->size += size;
}

#define PUT(file, type, ...) put(file, (type[]){__VA_ARGS__}, sizeof((type[]){__VA_ARGS__}))
#define PUT_TEXT(file, text) put(file, text, strlen(text))

#define DAE_SOURCE(id, kind, count, values, items, stride, parameters)                                                 \
    "<source id='" id "'><" kind "_array id='" id "-a' count='" #count "'>" values "</" kind "_array>"                 \
    "<technique_common><accessor source='#" id "-a' count='" #items "' stride='" #stride "'>" parameters "</accessor>" \
    "</technique_common></source>"
#define DAE_FLOAT(name) "<param name='" name "' type='float'/>"
#define DAE_MATRIX "<param name='TRANSFORM' type='float4x4'/>"
#define DAE_LIFTED(z) " 1 0 0 0 0 1 0 0 0 0 1 " #z " 0 0 0 1"

// clang-format off
/// In centimetres, with z up. `image` may be null.
static inline const char *sample_collada(const char *picture) {
    const char *look = text_of(
        "<library_images><image id='image'><init_from>%s</init_from></image></library_images>"
        "<library_effects><effect id='effect'><profile_COMMON><technique sid='t'><phong><diffuse>%s</diffuse>"
        "<shininess><float>30</float></shininess></phong></technique></profile_COMMON></effect></library_effects>"
        "<library_materials><material id='paint'><instance_effect url='#effect'/></material></library_materials>",
        picture ? picture : "unused.png",
        picture ? "<texture texture='image' texcoord='uv'/>" : "<color>1 0.5 0 1</color>");
    static const char shape[] =
        "<library_geometries><geometry id='shape'><mesh>"
        DAE_SOURCE("at", "float", 9, "0 0 0 100 0 0 0 0 200", 3, 3, DAE_FLOAT("X") DAE_FLOAT("Y") DAE_FLOAT("Z"))
        DAE_SOURCE("uv", "float", 6, "0 0 1 0 0 1", 3, 2, DAE_FLOAT("S") DAE_FLOAT("T"))
        "<vertices id='v'><input semantic='POSITION' source='#at'/></vertices><triangles count='1' material='m'>"
        "<input semantic='VERTEX' source='#v' offset='0'/><input semantic='TEXCOORD' source='#uv' offset='0'/>"
        "<p>0 1 2</p></triangles></mesh></geometry></library_geometries>";
    static const char motion[] =
        "<library_controllers><controller id='skin'><skin source='#shape'>"
        DAE_SOURCE("joints", "Name", 2, "foot top", 2, 1, "<param name='JOINT' type='name'/>")
        DAE_SOURCE("binds", "float", 32, DAE_LIFTED(0) DAE_LIFTED(-200), 2, 16, DAE_MATRIX)
        DAE_SOURCE("weights", "float", 1, "1", 1, 1, DAE_FLOAT("WEIGHT"))
        "<joints><input semantic='JOINT' source='#joints'/><input semantic='INV_BIND_MATRIX' source='#binds'/></joints>"
        "<vertex_weights count='3'><input semantic='JOINT' source='#joints' offset='0'/>"
        "<input semantic='WEIGHT' source='#weights' offset='1'/><vcount>1 1 1</vcount><v>0 0 0 0 1 0</v>"
        "</vertex_weights></skin></controller></library_controllers><library_animations><animation id='lift'>"
        DAE_SOURCE("times", "float", 2, "0 2", 2, 1, DAE_FLOAT("TIME"))
        DAE_SOURCE("keys", "float", 32, DAE_LIFTED(200) DAE_LIFTED(300), 2, 16, DAE_MATRIX)
        "<sampler id='s'><input semantic='INPUT' source='#times'/><input semantic='OUTPUT' source='#keys'/></sampler>"
        "<channel source='#s' target='top/place'/></animation></library_animations>";
    return text_of(
        "<?xml version='1.0'?>\n<COLLADA version='1.4.1'><asset><unit meter='0.01'/><up_axis>Z_UP</up_axis></asset>"
        "%s%s%s<library_visual_scenes><visual_scene id='all'><node id='foot' sid='foot' type='JOINT'>"
        "<node id='top' sid='top' type='JOINT'><matrix sid='place'>" DAE_LIFTED(200) "</matrix></node></node>"
        "<node id='body'><instance_controller url='#skin'><skeleton>#foot</skeleton><bind_material><technique_common>"
        "<instance_material symbol='m' target='#paint'/></technique_common></bind_material></instance_controller>"
        "</node></visual_scene></library_visual_scenes><scene><instance_visual_scene url='#all'/></scene></COLLADA>\n",
        look, shape, motion);
}

#define FBX_INT(name, value) "P: \"" name "\", \"int\", \"Integer\", \"\"," #value "\n"
#define FBX_ARRAY(name, count, values) name ": *" #count " {\na: " values "\n}\n"
#define FBX_LIFTED(z) "1,0,0,0,0,1,0,0,0,0,1,0,0,0," #z ",1"

/// In decimetres, with z up. `image` may be null; `content` is its bytes in base 64, or empty.
static inline const char *sample_fbx(const char *picture, const char *content) {
    return text_of(
        "; FBX 7.4.0 project file\nFBXHeaderExtension: {\nFBXVersion: 7400\n}\nGlobalSettings: {\nProperties70: {\n"
        FBX_INT("UpAxis", 2) FBX_INT("UpAxisSign", 1) FBX_INT("FrontAxis", 1) FBX_INT("FrontAxisSign", -1)
        FBX_INT("CoordAxis", 0) FBX_INT("CoordAxisSign", 1) FBX_INT("TimeMode", 6)
        "P: \"UnitScaleFactor\", \"double\", \"Number\", \"\",10\n}\n}\nObjects: {\n"
        "Geometry: 1, \"Geometry::shape\", \"Mesh\" {\n"
        FBX_ARRAY("Vertices", 9, "0,0,0,10,0,0,0,0,20") FBX_ARRAY("PolygonVertexIndex", 3, "0,1,-3")
        "LayerElementUV: 0 {\nMappingInformationType: \"ByPolygonVertex\"\nReferenceInformationType: \"Direct\"\n"
        FBX_ARRAY("UV", 6, "0,0,1,0,0,1") "}\n"
        "LayerElementMaterial: 0 {\nMappingInformationType: \"AllSame\"\nReferenceInformationType: \"IndexToDirect\"\n"
        FBX_ARRAY("Materials", 1, "0") "}\n"
        "Layer: 0 {\nLayerElement: {\nType: \"LayerElementUV\"\nTypedIndex: 0\n}\n"
        "LayerElement: {\nType: \"LayerElementMaterial\"\nTypedIndex: 0\n}\n}\n}\n"
        "Model: 2, \"Model::body\", \"Mesh\" {\nVersion: 232\n}\n"
        "Material: 3, \"Material::paint\", \"\" {\nShadingModel: \"phong\"\nProperties70: {\n"
        "P: \"DiffuseColor\", \"Color\", \"\", \"A\",1,0.5,0\nP: \"ShininessExponent\", \"Number\", \"\", \"A\",30\n}\n}\n"
        "Model: 4, \"Model::top\", \"LimbNode\" {\nVersion: 232\nProperties70: {\n"
        "P: \"Lcl Translation\", \"Lcl Translation\", \"\", \"A\",0,0,20\n}\n}\n"
        "Deformer: 5, \"Deformer::skin\", \"Skin\" {\nVersion: 101\n}\n"
        "Deformer: 6, \"SubDeformer::top\", \"Cluster\" {\n" FBX_ARRAY("Indexes", 1, "2") FBX_ARRAY("Weights", 1, "1")
        FBX_ARRAY("Transform", 16, FBX_LIFTED(-20)) FBX_ARRAY("TransformLink", 16, FBX_LIFTED(20)) "}\n"
        "AnimationStack: 7, \"AnimStack::lift\", \"\" {\nVersion: 1\n}\n"
        "AnimationLayer: 8, \"AnimLayer::layer\", \"\" {\nVersion: 1\n}\n"
        "AnimationCurveNode: 9, \"AnimCurveNode::T\", \"\" {\nVersion: 1\n}\n"
        "AnimationCurve: 10, \"AnimCurve::\", \"\" {\n"
        FBX_ARRAY("KeyTime", 2, "0,92372316000") FBX_ARRAY("KeyValueFloat", 2, "20,30") "}\n"
        "Texture: 11, \"Texture::map\", \"\" {\nRelativeFilename: \"%s\"\n}\n"
        "Video: 12, \"Video::map\", \"Clip\" {\nRelativeFilename: \"%s\"\n%s}\n}\n"
        "Connections: {\nC: \"OO\",2,0\nC: \"OO\",1,2\nC: \"OO\",3,2\nC: \"OO\",4,0\nC: \"OO\",5,1\nC: \"OO\",6,5\n"
        "C: \"OO\",4,6\nC: \"OO\",8,7\nC: \"OO\",9,8\nC: \"OP\",9,4,\"Lcl Translation\"\nC: \"OP\",10,9,\"d|Z\"\n%s}\n",
        picture ? picture : "", picture ? picture : "", *content ? text_of("Content: , \"%s\"\n", content) : "",
        picture ? "C: \"OP\",11,3,\"DiffuseColor\"\nC: \"OO\",12,11\n" : "");
}
// clang-format on

static inline size_t open_chunk(file_bytes *file, uint16_t kind, const char *name) {
    size_t start = file->size;
    PUT(file, uint16_t, kind, 0, 0);
    if (name) put(file, name, strlen(name) + 1);
    return start;
}

static inline void close_chunk(file_bytes *file, size_t start) {
    memcpy(file->bytes + start + 2, &(uint32_t){(uint32_t)(file->size - start)}, 4);
}

#define CHUNK(file, kind, name, contents)                \
    do {                                                 \
        size_t at_##kind = open_chunk(file, kind, name); \
        contents;                                        \
        close_chunk(file, at_##kind);                    \
    } while (0)

/// With z up. `image` may be null.
static inline file_bytes sample_3ds(const char *picture) {
    file_bytes file = {0};
    size_t whole = open_chunk(&file, 0x4d4d, NULL), editor = open_chunk(&file, 0x3d3d, NULL);
    size_t paint = open_chunk(&file, 0xafff, NULL);
    close_chunk(&file, open_chunk(&file, 0xa000, "paint"));
    CHUNK(&file, 0xa020, NULL, CHUNK(&file, 0x0010, NULL, PUT(&file, float, 1, 0.5f, 0)));
    if (picture) CHUNK(&file, 0xa200, NULL, close_chunk(&file, open_chunk(&file, 0xa300, picture)));
    close_chunk(&file, paint);
    size_t object = open_chunk(&file, 0x4000, "body"), shape = open_chunk(&file, 0x4100, NULL);
    CHUNK(&file, 0x4110, NULL, (PUT(&file, uint16_t, 3), PUT(&file, float, 0, 0, 0, 1, 0, 0, 0, 0, 2)));
    CHUNK(&file, 0x4140, NULL, (PUT(&file, uint16_t, 3), PUT(&file, float, 0, 0, 1, 0, 0, 1)));
    size_t faces = open_chunk(&file, 0x4120, NULL);
    PUT(&file, uint16_t, 1, 0, 1, 2, 0);
    CHUNK(&file, 0x4130, "paint", PUT(&file, uint16_t, 1, 0));
    const size_t open[] = {faces, shape, object, editor, whole};
    for (size_t i = 0; i < COUNT_OF(open); i++) close_chunk(&file, open[i]);
    return file;
}

static inline void put_pmx_text(file_bytes *file, const char *text) {
    PUT(file, uint32_t, (uint32_t)strlen(text));
    PUT_TEXT(file, text);
}

/// Left-handed, with clockwise faces and v running down. `image` may be null.
static inline file_bytes sample_pmx(const char *picture) {
    static const float vertices[3][8] = {
        {0, 0, 0, 0, 0, -1, 0, 1}, {1, 0, 0, 0, 0, -1, 1, 1}, {0, 2, 0, 0, 0, -1, 0, 0}};
    file_bytes file = {.bytes = "PMX ", .size = 4};
    PUT(&file, float, 2);
    PUT(&file, uint8_t, 8, 1, 0, 1, 1, 1, 1, 1, 1); // UTF-8, and indices of one byte.
    for (int i = 0; i < 4; i++) put_pmx_text(&file, "a");
    PUT(&file, uint32_t, 3);
    for (int i = 0; i < 3; i++) {
        put(&file, vertices[i], sizeof *vertices);
        PUT(&file, uint8_t, 0, 0, 0, 0, 0, 0); // One bone, and no outline.
    }
    PUT(&file, uint32_t, 3);
    PUT(&file, uint8_t, 0, 2, 1);
    PUT(&file, uint32_t, picture != NULL);
    if (picture) put_pmx_text(&file, picture);
    PUT(&file, uint32_t, 1, 0, 0); // A nameless material.
    PUT(&file, float, 1, 0.5f, 0, 1, 0, 0, 0, 30, 0, 0, 0);
    PUT(&file, uint8_t, 0);
    PUT(&file, float, 0, 0, 0, 1, 0);
    PUT(&file, uint8_t, picture ? 0 : 255, 255, 0, 1, 0);
    PUT(&file, uint32_t, 0, 3, 1);
    for (int i = 0; i < 2; i++) put_pmx_text(&file, "bone");
    PUT(&file, float, 0, 1, 0);
    PUT(&file, uint8_t, 255, 0, 0, 0, 0, 0, 0);
    PUT(&file, uint32_t, 0, 0, 0, 0, 0, 0, 0); // The bone's tail; no morphs, frames, bodies or joints.
    return file;
}

static inline const char *scratch_file(const char *name, file_bytes file) {
    return scratch_bytes(name, file.bytes, file.size);
}

static const char *const SUFFIXES_WITH_TEXTURES[] = {"dae", "fbx", "3ds", "pmx"};

/// Writes the sample in the format that `name` ends with.
static inline const char *sample_import(const char *name, const char *picture) {
    if (strstr(name, ".3ds")) return scratch_file(name, sample_3ds(picture));
    if (strstr(name, ".pmx")) return scratch_file(name, sample_pmx(picture));
    return scratch_text(name, strstr(name, ".dae") ? sample_collada(picture) : sample_fbx(picture, ""));
}
