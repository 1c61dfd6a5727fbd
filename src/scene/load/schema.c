#include "scene/load/schema.h"

#include "scene/objects/types.h"
#include "scene/sections/material_maps.h"
#include "scene/sections/materials.h"
#include "scene/sim/actions.h"

#include <string.h>

/// What the keys that their owners interpret may hold.
static const struct {
    const char *key, *schema;
} interpreted[] = {
    {"material", "{'x-kind': 'material', '$ref': '#/$defs/material'}"},
    {"leaf_material", "{'x-kind': 'material', '$ref': '#/$defs/material'}"},
    {"materials", "{'x-kind': 'json', 'additionalProperties': {'$ref': '#/$defs/material'}}"},
    {"cameras", "{'x-kind': 'json', 'additionalProperties': {'$ref': '#/properties/camera'}}"},
    {"objects", "{'x-kind': 'objects', 'type': ['array', 'null'], 'items': {'$ref': '#/$defs/object'}}"},
    {"children", "{'x-kind': 'objects', 'type': ['array', 'null'], 'items': {'$ref': '#/$defs/object'}}"},
    {"quaternion", "{'x-kind': 'json', 'type': ['array', 'null'], 'minItems': 4, 'maxItems': 4}"},
    {"matrix", "{'x-kind': 'json', 'type': ['array', 'null'], 'minItems': 4, 'maxItems': 16}"},
    {"keys",
     "{'x-kind': 'json', 'additionalProperties': {'$ref': '#/$defs/action', 'items': {'$ref': '#/$defs/action'}}}"},
};

static json_object *put(json_object *schema, const char *key, json_object *value) {
    json_object_object_add(schema, key, value);
    return value;
}

static void put_text(json_object *schema, const char *key, const char *text) {
    if (text) put(schema, key, json_object_new_string(text));
}

static void append_text(json_object *list, const char *text) {
    json_object_array_add(list, json_object_new_string(text));
}

static json_object *new_number(float number) {
    if (fabsf(number) < 1e15f && number == floorf(number)) return json_object_new_int64((int64_t)number);
    json_object *value = json_object_new_double(number);
    json_object_set_serializer(value, json_object_double_to_json_string, (void *)"%.7g", NULL);
    return value;
}

// Null is always allowed: it leaves the default.
static json_object *of_kind(const char *kind, const char *type) {
    json_object *schema = json_object_new_object();
    put_text(schema, "x-kind", kind);
    json_object *types = put(schema, "type", json_object_new_array());
    append_text(types, type);
    append_text(types, "null");
    return schema;
}

static void allow(json_object *schema, const char *type) { append_text(json_member(schema, "type"), type); }

static json_object *with_range(json_object *schema, const property *row) {
    if (row->min > -ANY) put(schema, row->positive ? "exclusiveMinimum" : "minimum", new_number(row->min));
    if (row->max != 0) put(schema, "maximum", new_number(row->max));
    return schema;
}

static json_object *with_length(json_object *schema, float min, float max) {
    if (min > 0) put(schema, "minItems", new_number(min));
    if (max > 0) put(schema, "maxItems", new_number(max));
    return schema;
}

static json_object *any_number(void) { return json_tokener_parse("{'type': 'number'}"); }

static json_object *numbers_schema(const property *row) {
    bool is_color = row->kind == PROPERTY_COLOR, is_vector = row->width > 1;
    json_object *schema = with_range(of_kind(is_color ? "color" : "numbers", is_vector ? "array" : "number"), row);
    if (is_vector) {
        put(with_length(schema, (float)row->width, (float)row->width), "items", with_range(any_number(), row));
        if (row->broadcast || is_color) allow(schema, "number");
    }
    if (is_color) {
        allow(schema, "string");
        put_text(schema, "pattern", "^#([0-9a-fA-F]{3}){1,2}$");
    }
    if (row->when_true != 0) {
        allow(schema, "boolean");
        put(schema, "x-true", new_number(row->when_true));
    }
    if (!row->fixed || row->width == 3) allow(schema, "object"); // A track, or components by name.
    if (!row->fixed) put_text(schema, "$ref", "#/$defs/track");
    if (!is_set(row->initial[0])) return schema;
    json_object *initial = put(schema, "default", is_vector ? json_object_new_array() : new_number(row->initial[0]));
    for (int i = 0; is_vector && i < row->width; i++) json_object_array_add(initial, new_number(row->initial[i]));
    return schema;
}

static json_object *choice_schema(const property *row) {
    json_object *schema = of_kind("choice", "string"), *choices = put(schema, "enum", json_object_new_array());
    for (const char *const *choice = row->choices; *choice; choice++) append_text(choices, *choice);
    json_object_array_add(choices, NULL);
    if (row->when_true != 0) {
        allow(schema, "boolean");
        json_object_array_add(choices, json_object_new_boolean(false));
        json_object_array_add(choices, json_object_new_boolean(true));
    }
    if (row->initial[0] >= 0) put_text(schema, "default", row->choices[(int)row->initial[0]]);
    return schema;
}

static json_object *points_schema(const property *row) {
    json_object *schema = with_length(of_kind("json", "array"), row->min, row->max);
    json_object *point = put(schema, "items", row->width == 1 ? any_number() : json_tokener_parse("{'type': 'array'}"));
    if (row->width > 1 && row->width <= 3)
        put(with_length(point, (float)row->width, (float)row->width), "items", any_number());
    return schema;
}

static json_object *row_schema(const property *row);

static json_object *with_rows(json_object *schema, const property_table *table) {
    json_object *properties = json_member(schema, "properties");
    if (!properties) properties = put(schema, "properties", json_object_new_object());
    EACH_ROW(row, table) put(properties, row->name, row_schema(row));
    return schema;
}

static json_object *section_schema(const property_table *table) {
    json_object *schema = with_rows(of_kind("section", "object"), table);
    allow(schema, "boolean");
    if (table->shorthand) {
        put_text(schema, "x-shorthand", table->rows->name);
        json_object_object_del(schema, "type");
    }
    return schema;
}

static json_object *list_schema(const property *row) {
    json_object *schema = with_length(json_tokener_parse("{'x-kind': 'list'}"), row->min, row->max);
    put(schema, "items", section_schema(row->table));
    return schema;
}

static json_object *value_schema(const property *row) {
    json_object *schema = NULL;
    switch (row->kind) {
    case PROPERTY_BOOL:
        schema = of_kind("boolean", "boolean");
        put(schema, "default", json_object_new_boolean(row->initial[0] != 0));
        return schema;
    case PROPERTY_INT:
        schema = with_range(of_kind("integer", "integer"), row);
        if (is_set(row->initial[0])) put(schema, "default", new_number(row->initial[0]));
        return schema;
    case PROPERTY_CHOICE: return choice_schema(row);
    case PROPERTY_NUMBERS:
    case PROPERTY_COLOR: return numbers_schema(row);
    case PROPERTY_TEXT: return of_kind("text", "string");
    case PROPERTY_FILE: return of_kind("file", "string");
    case PROPERTY_SECTION: return section_schema(row->table);
    case PROPERTY_LIST: return list_schema(row);
    case PROPERTY_POINTS: return points_schema(row);
    case PROPERTY_ARRAY:
        schema = points_schema(row);
        allow(schema, "string");
        return schema;
    default: break;
    }
    for (size_t i = 0; i < COUNT_OF(interpreted); i++)
        if (strcmp(row->name, interpreted[i].key) == 0) return json_tokener_parse(interpreted[i].schema);
    return json_tokener_parse("{'x-kind': 'json'}");
}

static json_object *row_schema(const property *row) {
    json_object *schema = value_schema(row);
    put_text(schema, "description", row->help);
    put_text(schema, "x-unit", row->unit);
    return schema;
}

static void define_objects(json_object *definitions) {
    json_object *common =
        put(definitions, "object", with_rows(json_tokener_parse("{'type': 'object'}"), &object_table));
    json_object *names = put(json_member(json_member(common, "properties"), "type"), "enum", json_object_new_array());
    json_object *cases = put(common, "allOf", json_object_new_array());
    for (const object_type *const *each = object_types; *each; each++) {
        const object_type *type = *each;
        append_text(names, type->name);
        put_text(put(definitions, type->name, with_rows(json_object_new_object(), type->table)), "description",
                 type->help);
        char *rule = format_text("{'if': {'required': ['type'], 'properties': {'type': {'const': '%s'}}},"
                                 " 'then': {'$ref': '#/$defs/%s'}}",
                                 type->name, type->name);
        json_object_array_add(cases, json_tokener_parse(rule));
        free(rule);
    }
}

json_object *scene_schema(void) {
    json_object *schema = with_rows(json_tokener_parse("{'$schema': 'https://json-schema.org/draft/2020-12/schema',"
                                                       " 'title': 'Diorama scene', 'type': 'object'}"),
                                    &scene_table);
    json_object *definitions = put(schema, "$defs", json_object_new_object());
    put(definitions, "track",
        json_tokener_parse("{'properties': {'keys': {'type': 'array', 'description': '[[time, value], ...]'},"
                           " 'smooth': {'type': 'boolean'}, 'loop': {'type': 'boolean'}}}"));
    put(definitions, "action", with_rows(json_object_new_object(), &action_table));
    json_object *surface = put(definitions, "material", of_kind("section", "object"));
    allow(with_rows(with_rows(surface, &material_table), &map_table), "string");
    put_text(surface, "x-shorthand", "base");
    define_objects(definitions);
    return schema;
}
