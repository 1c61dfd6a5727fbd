// A node's transform is T Roff Rp Rpre R Rpost^-1 Rp^-1 Soff Sp S Sp^-1: the translation, rotation and scaling, with
// their offsets and pivots. That is always a scale, a rotation and a translation, which are computed here.
#include "formats/fbx/motion.h"

// The axes in the order of their turns, for each RotationOrder.
static const int AXIS_ORDERS[6][3] = {{0, 1, 2}, {0, 2, 1}, {1, 2, 0}, {1, 0, 2}, {2, 0, 1}, {2, 1, 0}};
static const float MIN_SCALE = 1e-12f;

static float4 from_degrees(float3 angles, int order) {
    float4 rotation = quaternion_identity();
    for (int i = 0; i < 3; i++) {
        int axis = AXIS_ORDERS[order][i];
        float3 direction = {0};
        direction.at[axis] = 1;
        if (angles.at[axis] != 0)
            rotation = quaternion_multiply(quaternion_from_axis_angle(direction, radians(angles.at[axis])), rotation);
    }
    return rotation;
}

void fbx_node_read(fbx_node *node) {
    const fbx_object *object = node->object;
    const float3 zero = {0};
    node->translation.rest = fbx_vector(object, "Lcl Translation", zero);
    node->rotation.rest = fbx_vector(object, "Lcl Rotation", zero);
    node->scaling.rest = fbx_vector(object, "Lcl Scaling", splat3(1));
    node->visibility.rest.x = fbx_scalar(object, "Show", 1) != 0 ? (float)fbx_scalar(object, "Visibility", 1) : 0;
    node->inherits_visibility = fbx_scalar(object, "Visibility Inheritance", 1) != 0;
    node->rotation_offset = fbx_vector(object, "RotationOffset", zero);
    node->rotation_pivot = fbx_vector(object, "RotationPivot", zero);
    node->scaling_offset = fbx_vector(object, "ScalingOffset", zero);
    node->scaling_pivot = fbx_vector(object, "ScalingPivot", zero);
    bool oriented =
        fbx_scalar(object, "RotationActive", 1) != 0 && fbx_scalar(object, "RotationSpaceForLimitOnly", 0) == 0;
    node->rotation_order = oriented ? fbx_choice(object, "RotationOrder", COUNT_OF(AXIS_ORDERS), 0) : 0;
    node->pre_rotation = from_degrees(oriented ? fbx_vector(object, "PreRotation", zero) : zero, 0);
    node->post_rotation = from_degrees(oriented ? fbx_vector(object, "PostRotation", zero) : zero, 0);
    // The root's scale is the file's unit, which everything inherits.
    bool has_choice = node->parent && node->parent->parent;
    node->inheritance = has_choice ? fbx_choice(object, "InheritType", 3, FBX_SCALE_AS_USUAL) : FBX_SCALE_AS_USUAL;
}

node_trs fbx_geometric_transform(const fbx_node *node) {
    return (node_trs){fbx_vector(node->object, "GeometricTranslation", splat3(0)),
                      from_degrees(fbx_vector(node->object, "GeometricRotation", splat3(0)), 0),
                      fbx_vector(node->object, "GeometricScaling", splat3(1))};
}

static float3 sample_track(const fbx_track *track, fbx_moment *moment) {
    float3 value = track->constants;
    moment->tracked = true;
    moment->steps++;
    for (int i = 0; i < 3; i++) {
        const fbx_curve *curve = track->curves[i];
        if (curve) value.at[i] = curve->varies ? fbx_curve_sample(curve, moment->seconds) : curve->keys->value;
        if (curve && curve->varies && moment->used) PUSH(*moment->used, curve);
    }
    return value;
}

static float3 join_layer(fbx_layer layer, float3 below, float3 value) {
    if (layer.adds) return add_scaled3(below, value, layer.weight);
    return layer.weight == 1 ? value : mix3(below, value, layer.weight);
}

float3 fbx_sample(const fbx_animated *property, fbx_moment *moment) {
    float3 value = property->rest;
    EACH(track, property->tracks) value = join_layer(track->layer, value, sample_track(track, moment));
    return value;
}

static float signed_power(float base, float exponent) { return copysignf(powf(fabsf(base), exponent), base); }

static float3 own_scale(const fbx_node *node, fbx_moment *moment) {
    float3 scale = node->scaling.rest;
    EACH(track, node->scaling.tracks) {
        float3 value = sample_track(track, moment);
        fbx_layer layer = track->layer;
        if (!layer.multiplies_scale) scale = join_layer(layer, scale, value);
        for (int i = 0; layer.multiplies_scale && i < 3; i++) {
            float below = layer.adds ? scale.at[i] : layer.weight < 1 ? signed_power(scale.at[i], 1 - layer.weight) : 1;
            scale.at[i] = below * signed_power(value.at[i], layer.weight);
        }
    }
    return scale;
}

static float4 inverse_of(float4 rotation) { return with_w(scale3(rotation.xyz, -1), rotation.w); }

float4 fbx_rotation(const fbx_node *node, fbx_moment *moment) {
    float3 angles = node->rotation.rest;
    float4 added = quaternion_identity(); // What the layers that mix whole turns make of those angles.
    EACH(track, node->rotation.tracks) {
        float3 value = sample_track(track, moment);
        fbx_layer layer = track->layer;
        if (!layer.composes_turns) {
            angles = join_layer(layer, angles, value);
            if (!layer.adds && added.w != 1) added = quaternion_slerp(added, quaternion_identity(), layer.weight);
            continue;
        }
        float4 below = layer.adds ? added : inverse_of(from_degrees(angles, node->rotation_order));
        added = quaternion_slerp(added, quaternion_multiply(below, from_degrees(value, node->rotation_order)),
                                 layer.weight);
    }
    float4 own = quaternion_multiply(from_degrees(angles, node->rotation_order), added);
    return quaternion_multiply(node->pre_rotation, quaternion_multiply(own, inverse_of(node->post_rotation)));
}

static bool is_zero(float3 vector) { return vector.x == 0 && vector.y == 0 && vector.z == 0; }

float3 fbx_translation(const fbx_node *node, fbx_moment *moment) {
    float3 pivot = add3(fbx_sample(&node->translation, moment), add3(node->rotation_offset, node->rotation_pivot));
    // From the rotation's pivot to the origin. Most nodes have none, and then their other curves do not matter here.
    float3 arm = sub3(add3(node->scaling_offset, node->scaling_pivot), node->rotation_pivot);
    if (is_zero(arm) && is_zero(node->scaling_pivot)) return pivot;
    arm = sub3(arm, mul3(own_scale(node, moment), node->scaling_pivot));
    return add3(pivot, quaternion_rotate(fbx_rotation(node, moment), arm));
}

float3 fbx_scale(const fbx_node *node, fbx_moment *moment) {
    float3 scale = own_scale(node, moment);
    for (; node->inheritance != FBX_SCALE_AS_USUAL; node = node->parent, moment->steps++)
        if (node->inheritance == FBX_SCALE_ALONG_OWN_AXES) scale = mul3(scale, own_scale(node->parent, moment));
    return scale;
}

float3 fbx_unscaling(const fbx_node *node, fbx_moment *moment) {
    float3 scale = fbx_scale(node->parent, moment);
    for (int i = 0; i < 3; i++) scale.at[i] = fabsf(scale.at[i]) > MIN_SCALE ? 1 / scale.at[i] : 1;
    return scale;
}

bool fbx_is_visible(const fbx_node *node, fbx_moment *moment) {
    bool visible = true;
    for (; node; node = node->inherits_visibility ? node->parent : NULL, moment->steps++)
        visible &= fbx_sample(&node->visibility, moment).x > 0;
    return visible;
}
