#include "editor/relevance.h"

#include <ctype.h>
#include <stdio.h>

const key_rule key_rules[] = {
    {"object", "quaternion matrix overrides", ""},
    {"object", "position rotation scale", "!matrix"},
    {"object", "rotation", "!quaternion"},
    {"object", "material cast_shadow collide", "Surface"},
    {"object", "class", "Surface type=ocean type=water type=mirror"},
    {"object", "rest", "on Scattered"},
    {"object", "attach", "InModel"},
    {"sun", "scale on repeat", ""},
    {"point_light sound probe", "rotation", "children"},
    {"point_light spot_light sound", "scale", "children"},
    {"laps", "position rotation scale on repeat", ""},
    {"character vehicle ocean", "repeat", ""},
    {"group model", "nodes up recenter point_size animation variant speed start offset loop cues", "Model files"},
    {"group model", "materials", "file files"},
    {"group", "files", ""},
    {"group model character", "fps", "files"},
    {"character vehicle", "facing", "Model files"},
    {"character", "idle walk run", "Model"},
    {"sun", "angular_size", "shadow=pcss"},
    {"terrain", "smooth", "heightmap"},
    {"terrain", "noise", "!heightmap"},
    {"terrain", "material", "!layers"},
    {"terrain.noise", "terraces", "cliffs"},
    {"terrain.layers grass scatter", "height_fade", "min_height max_height"},
    {"scatter", "density", "!count"},
    {"water", "flow swirl", "!flow_map"},
    {"water ocean", "ripple_size", "ripples"},
    {"tree", "species", "!file"},
    {"tree", "grammar", ""},
    {"sound", "synth seed", "!file"},
    {"text", "offset card", "!space=world"},
    {"text", "material cast_shadow collide", "space=world"},
    {"extrusion", "smooth_profile open_profile", "profile"},
    {"extrusion", "radius sides", "!profile"},
    {"object.repeat", "count", "!at"},
    {"object.repeat", "matrices", ""},
    {"camera", "azimuth elevation", "!position"},
    {"camera", "pose intrinsics", ""},
    {"camera", "fov", "!orthographic"},
    {"camera", "speed", "controller=fly"},
    {"camera", "follow", "controller=follow"},
    {"post", "occlusion_radius", "ambient_occlusion"},
    {"fog", "height", "falloff"},
    {"material", "clearcoat_roughness", "clearcoat"},
    {"material", "sheen_roughness", "sheen_color"},
    {"material", "thickness", "transmission"},
    {"material", "attenuation_color attenuation_distance dispersion", "thickness"},
    {"material", "iridescence_ior iridescence_thickness", "iridescence"},
    {"material", "anisotropy_rotation", "anisotropy"},
    {"material", "alpha_cutoff", "alpha=mask base_color_map"},
    {"material", "normal_scale", "normal_map texture"},
    {"material", "triplanar grain uv_scale uv_offset wrap pixelated",
     "texture base_color_map normal_map metallic_map roughness_map occlusion_map arm_map emissive_map opacity_map"},
    {"material",
     "metallic roughness specular specular_color ior clearcoat sheen_color transmission iridescence anisotropy "
     "translucency flat_shaded normal_map metallic_map roughness_map occlusion_map arm_map",
     "!unlit"},
    {NULL, NULL, NULL},
};

const key_group material_groups[] = {
    {"Colour", "base base_color base_color_map texture"},
    {"Metal and roughness", "metallic metallic_map roughness roughness_map arm_map specular specular_color ior"},
    {"Emission", "emissive emissive_map"},
    {"Normals and occlusion", "normal_map normal_scale occlusion_map flat_shaded"},
    {"Transparency", "opacity opacity_map alpha alpha_cutoff translucency"},
    {"Glass", "transmission thickness attenuation_color attenuation_distance dispersion"},
    {"Clearcoat and sheen", "clearcoat clearcoat_roughness sheen_color sheen_roughness"},
    {"Iridescence and anisotropy", "iridescence iridescence_ior iridescence_thickness anisotropy anisotropy_rotation"},
    {"Mapping", "triplanar grain uv_scale uv_offset wrap pixelated"},
    {"Shading", "unlit double_sided"},
    {NULL, NULL},
};

const key_group object_groups[] = {
    {"Placing", "on rest attach repeat"},
    {"Visibility", "visible cast_shadow collide class"},
    {NULL, NULL},
};

static const outline_node *node_of(workspace *work, unsigned id) { return outline_at(workspace_outline(work), id); }

static bool shows_model(workspace *work, unsigned id) {
    const char *file = id ? string_of(workspace_value(work, id, "file")) : NULL;
    return file && !names_scene_file(file) && is_among(node_of(work, id)->type, "group model character vehicle");
}

static bool is_fact(const setting *section, const char *name) {
    workspace *work = section->work;
    const unsigned id = section->object, parent = node_of(work, id)->parent;
    if (strcmp(name, "Model") == 0) return shows_model(work, id);
    if (strcmp(name, "InModel") == 0) return shows_model(work, parent);
    if (strcmp(name, "Scattered") == 0)
        return strcmp(node_of(work, id)->type, "scatter") == 0 || strcmp(node_of(work, parent)->type, "scatter") == 0;
    // Children inherit the keys of a surface.
    return node_of(work, id)->end > id + 1 ||
           !is_among(node_of(work, id)->type,
                     "sun point_light spot_light probe sound particles swarm laps grass ocean water mirror");
}

static bool is_something(json_object *value) {
    for (size_t i = 0; i < length_of(value); i++)
        if (is_something(entry_of(value, i))) return true;
    return is_section(value) || (!is_list(value) && json_object_get_boolean(value));
}

static bool holds(const setting *section, char *condition) {
    if (*condition == '!') return !holds(section, condition + 1);
    if (isupper((unsigned char)*condition)) return is_fact(section, condition);
    char *text = strchr(condition, '=');
    if (text) *text++ = '\0';
    const setting other = setting_member(section, condition);
    if (text) return is_string(setting_value(&other), text);
    // A place counts wherever it is, even at zero.
    return is_among(condition, "position min_height max_height") ? other.written != NULL
                                                                 : is_something(setting_value(&other));
}

static bool any_holds(const setting *section, const char *conditions) {
    for (size_t length; (length = strcspn(conditions, " ")); conditions += length + (conditions[length] == ' ')) {
        char condition[64];
        snprintf(condition, sizeof condition, "%.*s", (int)length, conditions);
        if (holds(section, condition)) return true;
    }
    return false;
}

static bool is_in_scope(const setting *section, const char *scopes) {
    if (section->schema == workspace_definition(section->work, "material")) return is_among("material", scopes);
    const setting *owner = setting_owner(section), *named = section->key || section->object ? section : section->holder;
    if (!owner) return named && named->key && is_among(named->key, scopes);
    const char *const kinds[] = {"object", node_of(section->work, owner->object)->type};
    for (size_t i = 0; i < 2; i++) {
        char scope[128];
        snprintf(scope, sizeof scope, "%s%s%s", kinds[i], named->key ? "." : "", named->key ? named->key : "");
        if (is_among(scope, scopes)) return true;
    }
    return false;
}

bool key_applies(const setting *section, const char *key) {
    if (setting_member(section, key).written) return true;
    for (const key_rule *rule = key_rules; rule->keys; rule++)
        if (is_among(key, rule->keys) && is_in_scope(section, rule->scopes) && !any_holds(section, rule->conditions))
            return false;
    return true;
}
