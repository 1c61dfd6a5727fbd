// Polygons over shared control points, with layers of normals, UVs, colours and materials.
#include "formats/fbx/reader.h"
#include "mesh/normals.h"
#include "mesh/polygon.h"

#include <meshoptimizer.h>

typedef enum layer_mapping { BY_CORNER, BY_POINT, BY_POLYGON, ALL_SAME, MAPPING_COUNT } layer_mapping;

/// All zeros is absent.
typedef struct layer {
    fbx_numbers values, indices;
    size_t width;
    layer_mapping mapping;
} layer;

typedef struct polygon {
    uint32_t number, first_corner, corner_count;
    int material; ///< In the model.
    mesh_topology topology;
} polygon;

/// Compared as bytes, to find those that can share a vertex.
typedef struct corner {
    uint32_t point;
    float3 normal, color;
    float2 uvs[2];
} corner;

typedef struct geometry_reader {
    fbx_reader *reader;
    fbx_file *file;
    const fbx_record *record;
    float3 *positions;
    uint32_t *corner_points;
    polygon *polygons;
    size_t polygon_count;
    layer normals, colors, uvs[2];
    const fbx_record *uv_records[2];
    bool flawed; ///< A layer lacks a value, or holds one that is not finite.
} geometry_reader;

static layer read_layer(fbx_file *file, const fbx_record *record, const char *values, const char *indices,
                        size_t width) {
    static const struct {
        const char *name;
        layer_mapping mapping;
    } mappings[] = {{"ByPolygonVertex", BY_CORNER}, {"ByVertice", BY_POINT},   {"ByVertex", BY_POINT},
                    {"ByControlPoint", BY_POINT},   {"ByPolygon", BY_POLYGON}, {"AllSame", ALL_SAME}};
    for (size_t i = 0; i < COUNT_OF(mappings); i++) {
        if (!fbx_text_is(fbx_string(fbx_child(record, "MappingInformationType"), 0), mappings[i].name)) continue;
        layer result = {.values = fbx_array(file, record, values), .width = width, .mapping = mappings[i].mapping};
        if (indices && !fbx_text_is(fbx_string(fbx_child(record, "ReferenceInformationType"), 0), "Direct"))
            result.indices = fbx_array(file, record, indices);
        return result;
    }
    return (layer){0};
}

// Leaves `value` alone where the layer has none. An index of -1 is how a file says so; anything else is a flaw.
static void read_item(geometry_reader *in, const layer *layer, const polygon *face, size_t corner_index, float *value) {
    if (layer->values.count == 0) return;
    const size_t places[MAPPING_COUNT] = {corner_index, in->corner_points[corner_index], face->number, 0};
    size_t place = places[layer->mapping], item_count = layer->values.count / layer->width;
    double item = layer->indices.count == 0      ? (double)place
                  : place < layer->indices.count ? layer->indices.at[place]
                                                 : NAN;
    if (item < 0) return;
    bool sound = item < (double)item_count;
    const double *numbers = sound ? layer->values.at + (size_t)item * layer->width : NULL;
    size_t used = layer->width < 3 ? layer->width : 3; // A colour's alpha is left out.
    for (size_t i = 0; sound && i < used; i++) sound = isfinite((float)numbers[i]);
    for (size_t i = 0; sound && i < used; i++) value[i] = (float)numbers[i];
    in->flawed |= !sound;
}

// Maya and 3ds Max give a mesh a set of colours before anyone paints it, and that set is black.
static bool is_painted(const layer *colors) {
    for (size_t i = 0; i < colors->values.count; i++)
        if (i % 4 < 3 && colors->values.at[i] > 0) return true;
    return false;
}

static bool read_points(geometry_reader *in, const char *name, size_t *count) {
    fbx_numbers numbers = fbx_array(in->file, in->record, name);
    *count = numbers.count / 3;
    if (*count > MESH_MAX_VERTICES)
        return fbx_fail(in->file, in->record->name.start, "there are more vertices than the limit of %d",
                        MESH_MAX_VERTICES);
    in->positions = fbx_scratch(in->file, *count, sizeof *in->positions);
    for (size_t i = 0; in->positions && i < 3 * *count; i++) in->positions[i / 3].at[i % 3] = (float)numbers.at[i];
    return in->positions != NULL;
}

// The last index of each polygon or polyline is written as -1 minus itself.
static bool read_polygons(geometry_reader *in, const char *name, size_t point_count, bool are_lines) {
    const char *place = in->record->name.start;
    fbx_numbers indices = fbx_array(in->file, in->record, name);
    if (indices.count > MESH_MAX_INDICES)
        return fbx_fail(in->file, place, "there are more indices than the limit of %d", MESH_MAX_INDICES);
    size_t room = 1;
    for (size_t i = 0; i < indices.count; i++) room += indices.at[i] < 0;
    in->corner_points = fbx_scratch(in->file, indices.count, sizeof *in->corner_points);
    in->polygons = fbx_scratch(in->file, room, sizeof *in->polygons);
    if (!in->corner_points || !in->polygons) return false;
    for (uint32_t i = 0, first = 0; i < indices.count; i++) {
        double point = indices.at[i] < 0 ? -1 - indices.at[i] : indices.at[i];
        if (!(point >= 0 && point < (double)point_count))
            return fbx_fail(in->file, place, "index %.0f is out of range; there are %zu vertices", point, point_count);
        in->corner_points[i] = (uint32_t)point;
        float3 position = in->positions[in->corner_points[i]];
        if (!isfinite(position.x) || !isfinite(position.y) || !isfinite(position.z))
            return fbx_fail(in->file, place, "vertex %.0f: its position is not a finite number", point);
        if (indices.at[i] >= 0 && i + 1 < indices.count) continue;
        uint32_t count = i + 1 - first;
        mesh_topology topology = count == 1 ? MESH_POINTS : count == 2 || are_lines ? MESH_LINES : MESH_TRIANGLES;
        in->polygons[in->polygon_count] = (polygon){(uint32_t)in->polygon_count, first, count, .topology = topology};
        in->polygon_count++;
        first = i + 1;
    }
    return true;
}

static int compare_polygons(const void *first, const void *second) {
    const polygon *a = first, *b = second;
    if (a->material != b->material) return a->material - b->material;
    return a->topology != b->topology ? (int)a->topology - (int)b->topology
                                      : (a->number > b->number) - (a->number < b->number);
}

// The geometry numbers its materials, and each node that shows it lists its own.
static void sort_by_material(geometry_reader *in, const fbx_node *node) {
    ARRAY(int) slots = {0};
    EACH(link, node->object->sources)
        if (fbx_is(link->object, "Material", NULL)) PUSH(slots, link->object->index);
    if (slots.count == 0) PUSH(slots, in->colors.values.count ? FBX_PAINTED_MATERIAL : FBX_PLAIN_MATERIAL);
    layer numbers = read_layer(in->file, fbx_child(in->record, "LayerElementMaterial"), "Materials", NULL, 1);
    bool sorted = true;
    for (size_t i = 0; i < in->polygon_count; i++) {
        size_t place = numbers.mapping == BY_POLYGON ? i : 0;
        double slot = place < numbers.values.count ? numbers.values.at[place] : 0;
        in->polygons[i].material = slots.items[slot >= 0 && slot < (double)slots.count ? (size_t)slot : 0];
        sorted &= i == 0 || compare_polygons(&in->polygons[i - 1], &in->polygons[i]) < 0;
    }
    if (!sorted) qsort(in->polygons, in->polygon_count, sizeof *in->polygons, compare_polygons);
    free(slots.items);
}

// The set of that name, or else the first.
static void choose_uvs(geometry_reader *in, int slot, fbx_text name) {
    const fbx_record *chosen = NULL;
    FBX_EACH_CHILD(child, in->record)
        if (fbx_text_is(child->name, "LayerElementUV") &&
            (!chosen || (name.size > 0 && fbx_text_equal(fbx_string(fbx_child(child, "Name"), 0), name))))
            chosen = child;
    if (chosen != in->uv_records[slot]) in->uvs[slot] = read_layer(in->file, chosen, "UV", "UVIndex", 2);
    in->uv_records[slot] = chosen;
}

static unsigned choose_attributes(geometry_reader *in, const polygon *face) {
    const fbx_material *material = &in->reader->materials.items[face->material];
    unsigned attributes = in->normals.values.count && face->topology == MESH_TRIANGLES ? MESH_NORMALS : 0;
    for (int slot = 0; slot < maxi(material->uv_set_count, 1); slot++) {
        choose_uvs(in, slot, material->uv_sets[slot]);
        if (in->uvs[slot].values.count) attributes |= slot == 0 ? MESH_UVS : MESH_SECOND_UVS;
    }
    // As in OBJ, an image takes the place of the vertices' colours.
    bool has_texture = (attributes & MESH_UVS) && material->definition.maps[MAP_BASE_COLOR];
    return attributes | (in->colors.values.count && !has_texture ? MESH_COLORS : 0);
}

static corner read_corner(geometry_reader *in, const polygon *face, size_t index, unsigned attributes) {
    corner result = {.point = in->corner_points[index], .color = splat3(1)};
    if (attributes & MESH_NORMALS) read_item(in, &in->normals, face, index, result.normal.at);
    if (attributes & MESH_COLORS) read_item(in, &in->colors, face, index, result.color.at);
    if (attributes & MESH_UVS) read_item(in, &in->uvs[0], face, index, result.uvs[0].at);
    if (attributes & MESH_SECOND_UVS) read_item(in, &in->uvs[1], face, index, result.uvs[1].at);
    return result;
}

static void write_vertex(const geometry_reader *in, const corner *source, mesh *target, size_t vertex) {
    target->positions[vertex] = in->positions[source->point];
    if (target->normals) target->normals[vertex] = normalize3(source->normal);
    for (int set = 0; set < 2; set++)
        if (target->uvs[set]) target->uvs[set][vertex] = f2(source->uvs[set].x, 1 - source->uvs[set].y);
    for (int i = 0; target->colors && i < 4; i++)
        target->colors[vertex].at[i] = i < 3 ? srgb_to_linear(saturate(source->color.at[i])) : 1;
}

static size_t index_count_of(const polygon *face) {
    size_t count = face->corner_count;
    return face->topology == MESH_TRIANGLES ? 3 * (count - 2) : face->topology == MESH_LINES ? 2 * (count - 1) : 1;
}

// `vertices` has one for each of the face's corners, and `outline` has room for as many.
static void write_indices(const mesh *target, const polygon *face, const uint32_t *vertices, float3 *outline,
                          uint32_t *indices) {
    size_t count = index_count_of(face);
    bool is_polygon = face->topology == MESH_TRIANGLES && face->corner_count > 3;
    for (size_t i = 0; is_polygon && i < face->corner_count; i++) outline[i] = target->positions[vertices[i]];
    if (is_polygon) polygon_triangulate(outline, face->corner_count, indices);
    for (size_t i = 0; i < count; i++)
        indices[i] = vertices[is_polygon ? indices[i] : face->topology == MESH_LINES ? (i + 1) / 2 : i];
}

// The faces share their material and topology.
static bool add_primitive(geometry_reader *in, const polygon *faces, size_t face_count, fbx_mesh *target) {
    fbx_file *file = in->file;
    unsigned attributes = choose_attributes(in, faces);
    size_t corner_count = 0, index_count = 0, max_corners = 0;
    for (size_t i = 0; i < face_count; i++) {
        corner_count += faces[i].corner_count;
        index_count += index_count_of(&faces[i]);
        if (faces[i].corner_count > max_corners) max_corners = faces[i].corner_count;
    }
    uint32_t *points = fbx_scratch(file, corner_count, sizeof *points);
    size_t mark = file->scratch.count;
    corner *corners = fbx_scratch(file, corner_count, sizeof *corners);
    uint32_t *vertices = fbx_scratch(file, corner_count, sizeof *vertices);
    float3 *outline = fbx_scratch(file, max_corners, sizeof *outline);
    if (!points || !corners || !vertices || !outline || !fbx_spend(file, 1, sizeof(mesh))) return false;
    for (size_t i = 0, next = 0; i < face_count; i++)
        for (size_t k = 0; k < faces[i].corner_count; k++)
            corners[next++] = read_corner(in, &faces[i], faces[i].first_corner + k, attributes);
    // Vertices are numbered in order of first appearance.
    size_t vertex_count =
        meshopt_generateVertexRemap(vertices, NULL, corner_count, corners, corner_count, sizeof *corners);
    mesh *result = mesh_create(vertex_count, index_count, attributes, file->report);
    if (!result) return false;
    result->topology = faces->topology;
    PUSH(target->group->primitives, (model_primitive){.mesh = result, .material = faces->material});
    PUSH(target->points, points);
    for (size_t i = 0, written = 0; i < corner_count; i++) {
        if (vertices[i] < written) continue;
        points[written] = corners[i].point;
        write_vertex(in, &corners[i], result, written++);
    }
    for (size_t i = 0, first_corner = 0, first_index = 0; i < face_count; i++) {
        write_indices(result, &faces[i], vertices + first_corner, outline, result->indices + first_index);
        first_corner += faces[i].corner_count;
        first_index += index_count_of(&faces[i]);
    }
    if (result->normals) mesh_repair_normals(result);
    mesh_changed(result);
    fbx_free_scratch(file, mark);
    return true;
}

bool fbx_read_geometry(fbx_reader *reader, const fbx_node *node, fbx_mesh *target) {
    fbx_file *file = &reader->file;
    geometry_reader in = {.reader = reader, .file = file, .record = target->geometry->record};
    bool is_line = fbx_is(target->geometry, "Geometry", "Line");
    if (!read_points(&in, is_line ? "Points" : "Vertices", &target->point_count) ||
        !read_polygons(&in, is_line ? "PointsIndex" : "PolygonVertexIndex", target->point_count, is_line))
        return false;
    in.normals = read_layer(file, fbx_child(in.record, "LayerElementNormal"), "Normals", "NormalsIndex", 3);
    in.colors = read_layer(file, fbx_child(in.record, "LayerElementColor"), "Colors", "ColorIndex", 4);
    if (!is_painted(&in.colors)) in.colors = (layer){0};
    sort_by_material(&in, node);
    for (size_t first = 0, end = 0; first < in.polygon_count; first = end) {
        const polygon *faces = &in.polygons[first];
        while (end < in.polygon_count && in.polygons[end].material == faces->material &&
               in.polygons[end].topology == faces->topology)
            end++;
        if (!add_primitive(&in, faces, end - first, target)) return false;
    }
    if (!in.flawed || reader->warned_of_attributes) return !file->failed;
    reader->warned_of_attributes = true;
    return fbx_warn(file, in.record->name.start, "a normal, UV or colour is missing or not finite, and is replaced");
}
