#include "formats/3mf/part.h"

#include "formats/scanner.h"

enum { MAX_PARTS = 4096, MAX_QUOTE_LENGTH = 80 };
typedef enum warning { WARN_PROPERTY, WARN_PAINT, WARN_BEAMS, WARN_EXTENSION } warning;

static bool warn_once(const part_reader *part, warning which, const char *text) {
    if (part->file->warned >> which & 1) return true;
    part->file->warned |= 1u << which;
    return report_warning(part->report, "%s: %s", part->file->path, text);
}

bool part_numbers(const part_reader *part, const char **attributes, const char *name, double *numbers, size_t needed,
                  size_t room, size_t *count) {
    const char *text = xml_attribute(attributes, name);
    if (!text) return FAIL(part->report, "the attribute %s is missing", name);
    scanner in = {.at = text, .end = text + strlen(text), .report = part->report};
    size_t found = 0;
    for (; found < needed || (found < room && scan_more(&in)); found++)
        if (!scan_double(&in, &numbers[found])) return FAIL_WITHIN(part->report, "%s", name);
    if (count) *count = found;
    return !scan_more(&in) || FAIL(part->report, "%s: there are more numbers than %zu", name, room);
}

// Sets -1 if the attribute is absent.
static bool optional_index(const part_reader *part, const char **attributes, const char *name, int64_t *index) {
    *index = -1;
    double number = 0;
    if (!xml_attribute(attributes, name)) return true;
    if (!part_numbers(part, attributes, name, &number, 1, 1, NULL)) return false;
    if (number < -1 || number > UINT32_MAX || number != floor(number))
        return FAIL(part->report, "%s: %g is not an index", name, number);
    *index = (int64_t)number;
    return true;
}

static bool read_id(const part_reader *part, const char **attributes, const char *name, uint32_t *id) {
    int64_t index = -1;
    if (!optional_index(part, attributes, name, &index)) return false;
    *id = (uint32_t)index;
    return index >= 0 || FAIL(part->report, "the attribute %s is missing", name);
}

bool part_open_resource(part_reader *part, const char **attributes, resource_kind kind) {
    map *resources = &part->file->resources;
    uint32_t id = 0;
    if (!read_id(part, attributes, "id", &id)) return false;
    if (map_get(resources, resource_key(part->entry, id)))
        return FAIL(part->report, "two resources have the id %u", id);
    if (resources->count == THREEMF_MAX_RESOURCES)
        return FAIL(part->report, "there are more resources than the limit of %d", THREEMF_MAX_RESOURCES);
    part->open = map_add(resources, resource_key(part->entry, id), NEW(resource));
    *part->open = (resource){.kind = kind, .mesh = -1, .material = FACE_MATERIAL_PLAIN};
    part->layers.count = part->mixed.count = part->multiplied = 0;
    face_set_release(&part->set);
    return true;
}

void resource_destroy(void *item) {
    resource *held = item;
    free(held->components.items);
    free(held->properties.items);
    free(held);
}

// The attribute lists the prefixes of namespaces.
static bool check_extensions(const part_reader *part, const char **attributes) {
    const char *list = xml_attribute(attributes, "requiredextensions");
    if (!list) return true;
    scanner in = {.at = list, .end = list + strlen(list)};
    bool ok = true;
    for (word prefix = scan_word(&in); ok && prefix.length > 0; prefix = scan_word(&in)) {
        char *name = format_text("%.*s", prefix.length, prefix.start);
        const char *address = xml_attribute(attributes, name);
        if (address && !strstr(address, "/material/") && !strstr(address, "/production/") &&
            !strstr(address, "/slice/")) {
            char *text = format_text("the extension %.*s is not supported", 2 * MAX_QUOTE_LENGTH, address);
            ok = warn_once(part, WARN_EXTENSION, text);
            free(text);
        }
        free(name);
    }
    return ok;
}

static bool start_model(part_reader *part, const char **attributes) {
    static const struct {
        const char *name;
        float metres;
    } units[] = {{"micron", 1e-6f}, {"millimeter", 1e-3f}, {"centimeter", 1e-2f},
                 {"inch", 0.0254f}, {"foot", 0.3048f},     {"meter", 1}};
    const char *unit = xml_attribute(attributes, "unit");
    for (size_t i = 0; i < COUNT_OF(units); i++) {
        if (!text_equal_any_case(unit ? unit : "millimeter", units[i].name)) continue;
        if (part->is_root) part->file->unit = units[i].metres;
        return check_extensions(part, attributes);
    }
    return FAIL(part->report, "\"%.*s\" is not a unit of 3MF", MAX_QUOTE_LENGTH, unit);
}

static bool start_object(part_reader *part, const char **attributes) {
    if (!part_open_resource(part, attributes, RESOURCE_OBJECT)) return false;
    const char *type = xml_attribute(attributes, "type");
    part->open->is_helper = type && strcmp(type, "other") == 0;
    part->set.white = 1;
    return optional_index(part, attributes, "pid", &part->group_id) &&
           optional_index(part, attributes, "pindex", &part->property_index);
}

static bool read_vertex(part_reader *part, const char **attributes) {
    static const char *const names[] = {"x", "y", "z"};
    double xyz[3];
    for (int i = 0; i < 3; i++) {
        const char *text = xml_attribute(attributes, names[i]);
        if (!text) return FAIL(part->report, "a vertex has no %s", names[i]);
        if (!scan_double_or_nan(&(scanner){.at = text, .end = text + strlen(text), .report = part->report}, &xyz[i]))
            return false;
    }
    return positions_append(&part->set.positions, xyz, part->report);
}

// A triangle without p1 has its object's property, and a corner without its own has the first corner's.
static bool read_corner_properties(part_reader *part, const char **attributes, const corner_property **corners) {
    static const char *const names[] = {"p1", "p2", "p3"};
    int64_t group_id = -1, indices[3];
    if (!optional_index(part, attributes, "pid", &group_id)) return false;
    for (int i = 0; i < 3; i++)
        if (!optional_index(part, attributes, names[i], &indices[i])) return false;
    if (group_id < 0 || (indices[0] < 0 && part->group_id >= 0)) group_id = part->group_id;
    if (indices[0] < 0) indices[0] = part->property_index < 0 ? 0 : part->property_index;
    for (int i = 0; group_id >= 0 && i < 3; i++) {
        corners[i] = properties_find(part, group_id, indices[indices[i] < 0 ? 0 : i]);
        if (corners[i]) continue;
        corners[0] = NULL;
        return warn_once(part, WARN_PROPERTY, "a triangle names a colour or material that is not there");
    }
    return true;
}

static bool read_triangle(part_reader *part, const char **attributes) {
    static const char *const names[] = {"v1", "v2", "v3"};
    for (int i = 0; i < 3; i++) {
        double index = 0;
        if (!part_numbers(part, attributes, names[i], &index, 1, 1, NULL) ||
            !face_set_add_corner(&part->set, index, part->report))
            return false;
    }
    const bool says_more = attributes[6] != NULL;
    if (says_more && (xml_attribute(attributes, "paint_color") || xml_attribute(attributes, "mmu_segmentation")) &&
        !warn_once(part, WARN_PAINT, "colours that were painted in a slicer are not read"))
        return false;
    const corner_property *corners[3] = {0};
    if ((says_more || part->group_id >= 0) && !read_corner_properties(part, attributes, corners)) return false;
    if (!corners[0]) return face_set_end_face(&part->set, (face_attributes){0}, part->report);
    const float4 colors[] = {corners[0]->color, corners[1]->color, corners[2]->color};
    const float2 uvs[] = {corners[0]->uv, corners[1]->uv, corners[2]->uv};
    const bool textured = corners[0]->material > THREEMF_TRANSLUCENT;
    const face_attributes look = {
        .material = corners[0]->material, .uvs = textured ? uvs : NULL, .colors = textured ? NULL : colors};
    return face_set_end_face(&part->set, look, part->report);
}

// The twelve numbers are the three axes and then the translation.
static bool read_placed_object(part_reader *part, const char **attributes, placed_objects *list) {
    placed_object placed = {.entry = part->entry, .transform = matrix_identity()};
    if (!read_id(part, attributes, "objectid", &placed.id)) return false;
    const char *path = xml_attribute(attributes, "path"), *transform = xml_attribute(attributes, "transform");
    if (path && *path) placed.entry = package_find(&part->file->package, path);
    if (placed.entry < 0) return FAIL(part->report, "the archive has no part \"%.*s\"", MAX_QUOTE_LENGTH, path);
    if (transform && *transform) {
        double numbers[12];
        if (!part_numbers(part, attributes, "transform", numbers, 12, 12, NULL)) return false;
        for (int i = 0; i < 12; i++) placed.transform.column[i / 3].at[i % 3] = (float)numbers[i];
    }
    if (!TRY_RESERVE(*list, 1, part->report)) return false;
    list->items[list->count++] = placed;
    return true;
}

static bool start_element(void *context, const char *name, const char **attributes) {
    part_reader *part = context;
    if (part->open && part->open->kind == RESOURCE_OBJECT) {
        if (strcmp(name, "triangle") == 0) return read_triangle(part, attributes);
        if (strcmp(name, "vertex") == 0) return read_vertex(part, attributes);
        if (strcmp(name, "component") == 0) return read_placed_object(part, attributes, &part->open->components);
        return strcmp(name, "beamlattice") != 0 || warn_once(part, WARN_BEAMS, "a beam lattice is not drawn");
    }
    if (strcmp(name, "model") == 0) return start_model(part, attributes);
    if (strcmp(name, "object") == 0) return start_object(part, attributes);
    if (strcmp(name, "item") == 0) return !part->is_root || read_placed_object(part, attributes, &part->file->items);
    return properties_start_element(part, name, attributes);
}

static bool end_element(void *context, const char *name) {
    part_reader *part = context;
    resource *object = part->open;
    if (!object || object->kind != RESOURCE_OBJECT || strcmp(name, "object") != 0) return true;
    part->open = NULL;
    if (part->set.lists[MESH_TRIANGLES].indices.count == 0) return true;
    object->mesh = (int)part->file->result->meshes.count;
    return face_set_build(&part->set, part->file->path, part->file->loader, part->file->result, &object->origin);
}

bool part_read(threemf_reader *file, int64_t entry) {
    EACH(earlier, file->entries_read)
        if (*earlier == entry) return true;
    part_reader part = {
        .file = file, .report = file->loader->report, .entry = entry, .is_root = file->entries_read.count == 0};
    if (file->entries_read.count == MAX_PARTS)
        return FAIL(part.report, "there are more model parts than the limit of %d", MAX_PARTS);
    PUSH(file->entries_read, entry);
    bool ok = package_read_xml(&file->package, entry, (xml_handlers){start_element, end_element}, &part);
    face_set_release(&part.set);
    free(part.layers.items);
    free(part.mixed.items);
    return ok;
}
