#include "formats/face_set.h"

#include <assert.h>

#define ALLOCATE(array, length, report) \
    ((array).count = (array).capacity = (length), (array).items = try_allocate(length, sizeof *(array).items, report))

bool face_set_allocate(face_set *set, size_t count, unsigned attributes, bool precise, report *report) {
    assert(set->positions.items == NULL);
    if (count > MESH_MAX_VERTICES)
        return FAIL(report, "there are more vertices than the limit of %d", MESH_MAX_VERTICES);
    return ALLOCATE(set->positions, count, report) &&
           (!precise || ALLOCATE(set->positions.remainders, count, report)) &&
           (!(attributes & MESH_NORMALS) || ALLOCATE(set->normals, count, report)) &&
           (!(attributes & MESH_UVS) || ALLOCATE(set->uvs, count, report)) &&
           (!(attributes & MESH_COLORS) || ALLOCATE(set->colors, count, report));
}

bool face_set_add_corner(face_set *set, double index, report *report) {
    if (!(index >= 0 && index < (double)set->positions.count) || index != (uint32_t)index)
        return FAIL(report, "index %.15g is out of range; there are %zu vertices", index, set->positions.count);
    if (!TRY_RESERVE(set->corners, 1, report)) return false;
    set->corners.items[set->corners.count++] = (uint32_t)index;
    return true;
}

// Lengthens an array with copies of `filler`, or returns false from the caller.
#define EXTEND(array, length, filler, report)                                       \
    do {                                                                            \
        if (!TRY_RESERVE(array, (length) - (array).count, report)) return false;    \
        while ((array).count < (length)) (array).items[(array).count++] = (filler); \
    } while (0)

bool face_set_end_face(face_set *set, face_attributes attributes, report *report) {
    const size_t count = set->corners.count;
    set->corners.count = 0;
    if (count == 0) return true;
    face_list *list = &set->lists[count == 1 ? MESH_POINTS : count == 2 ? MESH_LINES : MESH_TRIANGLES];
    const size_t first = list->indices.count, end = first + (count > 3 ? 3 * (count - 2) : count);
    if (end > MESH_MAX_INDICES) return FAIL(report, "there are more indices than the limit of %d", MESH_MAX_INDICES);
    if (count > 3) {
        if (!TRY_RESERVE(set->polygons, 1, report)) return false;
        set->polygons.items[set->polygons.count++] = (waiting_polygon){(uint32_t)first, (uint32_t)count};
    }
    EXTEND(list->indices, end, 0, report);
    for (size_t i = 0; i < count; i++) list->indices.items[first + i] = set->corners.items[i];
    if (attributes.uvs) {
        EXTEND(list->uvs, end, f2(0, 0), report);
        for (size_t i = 0; i < count; i++) list->uvs.items[first + i] = attributes.uvs[i];
    }
    if (attributes.colors) {
        EXTEND(list->colors, end, NO_COLOR, report);
        for (size_t i = 0; i < count; i++)
            list->colors.items[first + i] = attributes.colors[attributes.one_color ? 0 : i];
    }
    if (attributes.material != set->material) {
        EXTEND(list->materials, first, set->material, report);
        EXTEND(list->materials, end, attributes.material, report);
    }
    return true;
}

void face_set_release(face_set *set) {
    positions_release(&set->positions);
    free(set->normals.items);
    free(set->uvs.items);
    free(set->colors.items);
    for (size_t i = 0; i < COUNT_OF(set->lists); i++) {
        free(set->lists[i].indices.items);
        free(set->lists[i].uvs.items);
        free(set->lists[i].colors.items);
        free(set->lists[i].materials.items);
    }
    free(set->polygons.items);
    free(set->corners.items);
    *set = (face_set){0};
}

material face_set_white_material(void) {
    material white = material_default();
    white.double_sided = true; // Scans are open, and their winding is often mixed.
    return white;
}

void face_set_add_materials(model *result) {
    assert(result->materials.count == 0);
    for (int i = 0; i < FACE_MATERIAL_COUNT; i++) PUSH(result->materials, face_set_white_material());
    result->materials.items[FACE_MATERIAL_PLAIN].base_color = splat3(PLAIN_GREY);
}

void face_set_choose_colors(model *result) {
    EACH(group, result->meshes)
        EACH(primitive, group->primitives) {
            mesh *mesh = primitive->mesh;
            const image *texture = result->materials.items[primitive->material].maps[MAP_BASE_COLOR].image;
            if (!mesh->colors) continue;
            if (texture && mesh->uvs[0] && texture->width * texture->height > 1) {
                free(mesh->colors);
                mesh->colors = NULL;
            } else if (primitive->material == FACE_MATERIAL_PLAIN) {
                primitive->material = FACE_MATERIAL_PAINTED;
            }
        }
}

int face_set_add_node(model *result, int parent, int mesh, matrix to_parent) {
    model_node node = model_node_default();
    node.parent = parent;
    node.mesh = mesh;
    node.shown = true;
    node.to_parent = to_parent;
    matrix_decompose(&to_parent, &node.placement.translation, &node.placement.rotation, &node.placement.scale);
    PUSH(result->node_order, (int)result->nodes.count);
    PUSH(result->nodes, node);
    return (int)result->nodes.count - 1;
}

bool face_set_to_model(face_set *set, const char *path, const loader *loader, model *result) {
    if (result->materials.count == 0) face_set_add_materials(result);
    matrix placed = matrix_identity();
    if (!face_set_build(set, path, loader, result, &placed.column[3].xyz)) return false;
    if (result->meshes.items->primitives.count == 0) return FAIL(loader->report, "there are no faces, lines or points");
    face_set_add_node(result, -1, 0, placed);
    face_set_choose_colors(result);
    return true;
}
