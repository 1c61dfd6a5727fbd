// What the reader leaves out although it would change the picture. A camera is not among that: a model's camera counts
// only when it is asked for, and asking for one that was not read is an error.
#include "formats/fbx/reader.h"

static bool is_curved_surface(const fbx_object *object) {
    return fbx_is(object, "Geometry", "NurbsSurface") || fbx_is(object, "Geometry", "TrimNurbsSurface") ||
           fbx_is(object, "Geometry", "Nurbs") || fbx_is(object, "Geometry", "Patch");
}

static bool is_shining_light(const fbx_object *object) {
    return fbx_is(object, "NodeAttribute", "Light") && fbx_scalar(object, "CastLightOnObject", 1) != 0 &&
           fbx_scalar(object, "Intensity", 100) != 0;
}

// A character is only a description of a skeleton, which HumanIK files carry in this class.
static bool is_active_constraint(const fbx_object *object) {
    return fbx_is(object, "Constraint", NULL) && !fbx_is(object, "Constraint", "Character") &&
           fbx_scalar(object, "Active", 1) != 0 && fbx_scalar(object, "Weight", 100) != 0;
}

static bool is_geometry_cache(const fbx_object *object) { return fbx_is(object, "Deformer", "VertexCacheDeformer"); }

static bool is_dual_quaternion_skin(const fbx_object *object) {
    return fbx_is(object, "Deformer", "Skin") &&
           fbx_text_is(fbx_string(fbx_child(object->record, "SkinningType"), 0), "DualQuaternion");
}

static bool has_further_layers(const fbx_object *object) {
    if (!fbx_is(object, "LayeredTexture", NULL)) return false;
    size_t layers = 0;
    EACH(link, object->sources) layers += fbx_is(link->object, "Texture", NULL);
    return layers > 1;
}

static const struct {
    bool (*is_one)(const fbx_object *object);
    const char *warning;
} omissions[] = {
    {is_curved_surface, "NURBS and patches are not drawn; export them as polygons"},
    {is_shining_light, "lights are left out; add them to the scene, or export as glTF"},
    {is_active_constraint, "constraints are left out; bake them into keyframes"},
    {is_geometry_cache, "geometry caches are left out, so the mesh keeps its rest shape"},
    {is_dual_quaternion_skin, "a dual quaternion skin is blended linearly"},
    {has_further_layers, "only the first layer of a layered texture is used"},
};

bool fbx_warn_of_omissions(fbx_reader *reader) {
    for (size_t i = 0; i < COUNT_OF(omissions); i++)
        EACH(object, reader->graph.objects) {
            if (!omissions[i].is_one(object)) continue;
            if (!fbx_warn(&reader->file, fbx_place(object), "%s", omissions[i].warning)) return false;
            break;
        }
    return true;
}
