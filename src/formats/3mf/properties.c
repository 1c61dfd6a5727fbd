// Every kind of property group is flattened, as it is read, into a list of colours and texture coordinates.
#include "formats/3mf/part.h"

#include "formats/reference.h"

#include <string.h>

enum { MAX_TEXTURES = 4096, MAX_LAYERS = 32 };

static const resource *find_resource(const part_reader *part, double id, resource_kind kind) {
    const resource *found =
        id >= 0 && id <= UINT32_MAX ? map_get(&part->file->resources, resource_key(part->entry, (uint32_t)id)) : NULL;
    return found && found->kind == kind ? found : NULL;
}

static const corner_property *property_at(const resource *group, double index) {
    return group && index >= 0 && index < (double)group->properties.count ? &group->properties.items[(size_t)index]
                                                                          : NULL;
}

const corner_property *properties_find(const part_reader *part, int64_t group_id, int64_t index) {
    return property_at(find_resource(part, (double)group_id, RESOURCE_PROPERTIES), (double)index);
}

static bool add_property(part_reader *part, corner_property property) {
    if (!TRY_RESERVE(part->open->properties, 1, part->report)) return false;
    part->open->properties.items[part->open->properties.count++] = property;
    return true;
}

// "#RRGGBB" or "#RRGGBBAA".
static bool parse_color(const char *text, float4 *color) {
    const size_t length = strlen(text);
    *color = f4(1, 1, 1, 1);
    if (text[0] != '#' || (length != 7 && length != 9)) return false;
    for (size_t i = 0; i < length / 2; i++) {
        int high = hex_digit_value(text[1 + 2 * i]), low = hex_digit_value(text[2 + 2 * i]);
        if (high < 0 || low < 0) return false;
        color->at[i] = (float)(16 * high + low) / 255;
    }
    return true;
}

// A colour's alpha only blends it with the layers under it. A base material's makes it translucent.
static bool read_color(part_reader *part, const char *text, bool is_base) {
    corner_property property = {.material = FACE_MATERIAL_PLAIN};
    if (!text)
        property.color = with_w(splat3(linear_to_srgb(PLAIN_GREY)), 1);
    else if (!parse_color(text, &property.color))
        return FAIL(part->report, "\"%.40s\" is not a colour such as #ff8000", text);
    if (is_base && property.color.w == 0) property.color.w = 1; // Nobody means a part that cannot be seen.
    if (is_base && property.color.w < 1) property.material = THREEMF_TRANSLUCENT;
    return add_property(part, property);
}

static map_wrap parse_wrap(const char *style) {
    return !style || strcmp(style, "wrap") == 0 ? WRAP_REPEAT : strcmp(style, "mirror") == 0 ? WRAP_MIRROR : WRAP_CLAMP;
}

static bool read_texture(part_reader *part, const char **attributes) {
    threemf_reader *file = part->file;
    if (!part_open_resource(part, attributes, RESOURCE_TEXTURE)) return false;
    if (file->textures.count == MAX_TEXTURES)
        return FAIL(part->report, "there are more textures than the limit of %d", MAX_TEXTURES);
    material textured = face_set_white_material();
    material_map *map = &textured.maps[MAP_BASE_COLOR];
    const char *path = xml_attribute(attributes, "path"), *filter = xml_attribute(attributes, "filter");
    if (!path) return FAIL(part->report, "a texture has no path");
    map->wrap[0] = parse_wrap(xml_attribute(attributes, "tilestyleu"));
    map->wrap[1] = parse_wrap(xml_attribute(attributes, "tilestylev"));
    map->magnify_nearest = filter && strcmp(filter, "nearest") == 0;
    embedded_texture texture = {.material = (int)file->result->materials.count};
    part->open->material = texture.material;
    PUSH(file->result->materials, textured);
    const int64_t entry = package_find(&file->package, path);
    bool ok = entry < 0 || package_read_bytes(&file->package, entry, &texture.bytes);
    texture.source =
        texture_set_add_bytes(&file->texture_sources, file->path, path, texture.bytes.items, texture.bytes.count);
    if (texture.bytes.count == 0)
        file->texture_sources.sources.items[texture.source].problem = copy_text("it is not in the archive");
    PUSH(file->textures, texture);
    return ok;
}

static bool start_texture_group(part_reader *part, const char **attributes) {
    double id = 0;
    if (!part_open_resource(part, attributes, RESOURCE_PROPERTIES) ||
        !part_numbers(part, attributes, "texid", &id, 1, 1, NULL))
        return false;
    const resource *texture = find_resource(part, id, RESOURCE_TEXTURE);
    if (texture) part->open->material = texture->material;
    return texture || FAIL(part->report, "no texture has the id %g", id);
}

static bool read_texture_coordinate(part_reader *part, const char **attributes) {
    double u = 0, v = 0;
    return part_numbers(part, attributes, "u", &u, 1, 1, NULL) && part_numbers(part, attributes, "v", &v, 1, 1, NULL) &&
           add_property(part, (corner_property){f4(1, 1, 1, 1), f2((float)u, (float)v), part->open->material});
}

static bool start_layered_group(part_reader *part, const char **attributes, const char *ids_name) {
    double numbers[MAX_LAYERS];
    size_t count = 0;
    if (!part_open_resource(part, attributes, RESOURCE_PROPERTIES) ||
        !part_numbers(part, attributes, ids_name, numbers, 1, MAX_LAYERS, &count))
        return false;
    for (size_t i = 0; i < count; i++) PUSH(part->layers, find_resource(part, numbers[i], RESOURCE_PROPERTIES));
    const char *methods = xml_attribute(attributes, "blendmethods");
    for (int layer = 1; methods && layer < MAX_LAYERS; layer++, methods = strchr(methods, ' ')) {
        methods += strspn(methods, " ");
        if (strncmp(methods, "multiply", 8) == 0) part->multiplied |= 1u << layer;
    }
    if (!xml_attribute(attributes, "matindices")) return true;
    if (!part_numbers(part, attributes, "matindices", numbers, 1, MAX_LAYERS, &count)) return false;
    for (size_t i = 0; i < count; i++) PUSH(part->mixed, (uint32_t)fmin(fmax(numbers[i], 0), UINT32_MAX));
    return true;
}

static bool read_composite(part_reader *part, const char **attributes) {
    double weights[MAX_LAYERS] = {0};
    if (!part_numbers(part, attributes, "values", weights, 0, MAX_LAYERS, NULL)) return false;
    float4 sum = {0};
    for (size_t i = 0; i < part->mixed.count; i++) {
        const corner_property *base = property_at(part->layers.items[0], part->mixed.items[i]);
        if (!base) return FAIL(part->report, "a composite names a base material that is not there");
        // With a trace of each, weights that are all zero mix evenly.
        sum = add_scaled4(sum, with_w(base->color.xyz, 1), clampf((float)weights[i], 1e-6f, 1));
    }
    if (sum.w == 0) return FAIL(part->report, "a composite needs matindices");
    return add_property(part, (corner_property){.color = scale4(sum, 1 / sum.w), .material = FACE_MATERIAL_PLAIN});
}

// The uppermost texture, if there is one, hides the other layers.
static bool read_layers(part_reader *part, const char **attributes) {
    double indices[MAX_LAYERS] = {0};
    if (!part_numbers(part, attributes, "pindices", indices, 0, MAX_LAYERS, NULL)) return false;
    corner_property blend = {.color = f4(1, 1, 1, 1), .material = FACE_MATERIAL_PLAIN};
    for (size_t i = 0; i < part->layers.count; i++) {
        const corner_property *layer = property_at(part->layers.items[i], indices[i]);
        if (!layer) return FAIL(part->report, "a layer names a property that is not there");
        if (layer->material > THREEMF_TRANSLUCENT) blend = *layer;
        blend.color.xyz = part->multiplied >> i & 1 ? mul3(blend.color.xyz, layer->color.xyz)
                                                    : mix3(blend.color.xyz, layer->color.xyz, i ? layer->color.w : 1);
    }
    return add_property(part, blend);
}

bool properties_start_element(part_reader *part, const char *name, const char **attributes) {
    if (strcmp(name, "basematerials") == 0 || strcmp(name, "colorgroup") == 0)
        return part_open_resource(part, attributes, RESOURCE_PROPERTIES);
    if (strcmp(name, "texture2d") == 0) return read_texture(part, attributes);
    if (strcmp(name, "texture2dgroup") == 0) return start_texture_group(part, attributes);
    if (strcmp(name, "compositematerials") == 0) return start_layered_group(part, attributes, "matid");
    if (strcmp(name, "multiproperties") == 0) return start_layered_group(part, attributes, "pids");
    if (!part->open || part->open->kind != RESOURCE_PROPERTIES) return true;
    if (strcmp(name, "base") == 0) return read_color(part, xml_attribute(attributes, "displaycolor"), true);
    if (strcmp(name, "color") == 0) return read_color(part, xml_attribute(attributes, "color"), false);
    if (strcmp(name, "tex2coord") == 0) return read_texture_coordinate(part, attributes);
    if (strcmp(name, "composite") == 0) return read_composite(part, attributes);
    return strcmp(name, "multi") != 0 || read_layers(part, attributes);
}
