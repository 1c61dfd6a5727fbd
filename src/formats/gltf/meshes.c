// Meshes: each primitive's topology, vertices, joint weights and morph targets.
#include "base/simd.h"
#include "formats/gltf/primitive_source.h"
#include "mesh/normals.h"

#include <stdio.h>
#include <string.h>

enum { POINTS, LINES, LINE_LOOP, LINE_STRIP, TRIANGLES, TRIANGLE_STRIP, TRIANGLE_FAN, MODE_COUNT };
enum { JOINTS_PER_SET = 4, MAX_JOINT_SETS = 8, ATTRIBUTE_NAME_SIZE = 32 };

/// A primitive being read. Many may share one long list of vertices, so each keeps only the stretch that it uses.
typedef struct primitive_builder {
    primitive_source source;
    size_t first_vertex;
    uv_sources uvs;
    bool flawed; ///< The attribute that was read last has an element that is not finite.
    model_primitive *result;
} primitive_builder;

static size_t listed_index_count(int mode, size_t count) {
    switch (mode) {
    case POINTS: return count;
    case LINES: return count - count % 2;
    case LINE_LOOP: return count < 2 ? 0 : 2 * count;
    case LINE_STRIP: return count < 2 ? 0 : 2 * (count - 1);
    case TRIANGLES: return count - count % 3;
    default: return count < 3 ? 0 : 3 * (count - 2);
    }
}

// Where in a strip, loop or fan of `count` vertices the equivalent list's i-th index is found.
static size_t place_in_run(int mode, size_t i, size_t count) {
    if (mode == LINE_LOOP || mode == LINE_STRIP) return (i + 1) / 2 % count;
    size_t triangle = i / 3, corner = i % 3;
    if (mode == TRIANGLE_FAN) return corner == 2 ? 0 : triangle + 1 + corner;
    return triangle + (triangle % 2 && corner ? 3 - corner : corner);
}

static uint32_t *read_index_list(primitive_source *source, int mode, size_t *listed_count) {
    size_t count = 0;
    uint32_t *run = primitive_source_indices(source, &count);
    *listed_count = listed_index_count(mode, count);
    if (!run || mode == POINTS || mode == LINES || mode == TRIANGLES) return run;
    uint32_t *list = gltf_allocate(source->reader, source->primitive, *listed_count, sizeof *list);
    for (size_t i = 0; list && count > 0 && i < *listed_count; i++) list[i] = run[place_in_run(mode, i, count)];
    free(run);
    return list;
}

VECTORISED static void find_range(const uint32_t *indices, size_t count, uint32_t *lowest, uint32_t *highest) {
    uint32_t low = UINT32_MAX, high = 0;
    for (size_t i = 0; i < count; i++) {
        low = indices[i] < low ? indices[i] : low;
        high = indices[i] > high ? indices[i] : high;
    }
    *lowest = low;
    *highest = high;
}

// Makes a mesh of the vertices from the lowest index to the highest, which takes over `indices`.
static mesh *create_mesh(primitive_builder *builder, uint32_t *indices, size_t count) {
    const primitive_source *source = &builder->source;
    uint32_t lowest = 0, highest = 0;
    find_range(indices, count, &lowest, &highest);
    field place = field_member(source->primitive, "indices");
    if (highest >= source->vertex_count)
        field_fail(place, "index %u is out of range; there are %zu vertices", highest, source->vertex_count);
    if (count > MESH_MAX_INDICES) field_fail(place, "%zu indices are past the limit of %d", count, MESH_MAX_INDICES);
    size_t vertex_count = (size_t)highest - lowest + 1;
    if (!gltf_spend(source->reader, source->primitive, vertex_count, sizeof(float3))) return NULL;
    mesh *mesh = mesh_create(vertex_count, 0, 0, source->reader->load->report);
    if (!mesh) {
        field_blame(source->primitive);
        return NULL;
    }
    for (size_t i = 0; lowest > 0 && i < count; i++) indices[i] -= lowest;
    builder->first_vertex = lowest;
    free(mesh->indices);
    mesh->indices = indices;
    mesh->index_count = count;
    return mesh;
}

// Null if the attribute is absent, or on failure. Elements that are not finite become zeros.
static void *read_attribute(primitive_builder *builder, const char *name, size_t width, const char *remedy) {
    accessor values;
    if (!primitive_source_attribute(&builder->source, name, width, width, &values)) return NULL;
    values.remedy = remedy;
    void *read =
        accessor_read_new(builder->source.reader, &values, builder->first_vertex, builder->result->mesh->vertex_count);
    builder->flawed = values.flawed;
    return read;
}

static void *read_numbered_attribute(primitive_builder *builder, const char *kind, int number, size_t width) {
    char name[ATTRIBUTE_NAME_SIZE];
    snprintf(name, sizeof name, "%s_%d", kind, number);
    return read_attribute(builder, name, width, "0 replaces it");
}

// A Gaussian splat's colour from every side is its first spherical harmonic.
static void convert_splat_colors(field splatting, mesh *mesh) {
    const float SH_0 = 0.28209479f;
    const char *space = field_text(field_member(splatting, "colorSpace"));
    const bool is_linear = space && strcmp(space, "lin_rec709_display") == 0;
    for (size_t i = 0; i < mesh->vertex_count; i++)
        for (int k = 0; k < 3; k++) {
            float value = saturate(0.5f + SH_0 * mesh->colors[i].at[k]);
            mesh->colors[i].at[k] = is_linear ? value : srgb_to_linear(value);
        }
}

static void read_colors(primitive_builder *builder, mesh *mesh) {
    accessor values;
    const bool is_splats =
        primitive_source_attribute(&builder->source, "KHR_gaussian_splatting:SH_DEGREE_0_COEF_0", 3, 3, &values);
    if (!is_splats && !primitive_source_attribute(&builder->source, "COLOR_0", 3, 4, &values)) return;
    mesh->colors = gltf_allocate(builder->source.reader, values.place, mesh->vertex_count, sizeof(float4));
    if (!mesh->colors) return;
    values.remedy = "the vertex has no colour";
    values.substitute = 1;
    accessor_read(&values, builder->first_vertex, mesh->vertex_count, (float *)mesh->colors, 4);
    for (size_t i = 0; values.width == 3 && i < mesh->vertex_count; i++) mesh->colors[i].w = 1;
    if (is_splats) convert_splat_colors(field_extension(builder->source.primitive, "KHR_gaussian_splatting"), mesh);
}

// Leaves out the faces, lines or points that have a NaN position. Returns whether any are left.
static bool drop_unplaced(mesh *mesh) {
    const size_t corners = mesh->topology == MESH_TRIANGLES ? 3 : mesh->topology == MESH_LINES ? 2 : 1;
    size_t kept = 0;
    for (size_t i = 0; i < mesh->index_count; i += corners) {
        bool placed = true;
        for (size_t k = 0; k < corners; k++) placed &= !isnan(mesh->positions[mesh->indices[i + k]].x);
        for (size_t k = 0; placed && k < corners; k++) mesh->indices[kept++] = mesh->indices[i + k];
    }
    mesh->index_count = kept;
    // Unused vertices still count for the bounds.
    for (size_t i = 0; i < mesh->vertex_count; i++)
        if (isnan(mesh->positions[i].x)) mesh->positions[i] = kept ? mesh->positions[mesh->indices[0]] : splat3(0);
    return kept > 0;
}

static void read_positions(primitive_builder *builder, mesh *mesh) {
    accessor positions;
    if (!primitive_source_attribute(&builder->source, "POSITION", 3, 3, &positions)) return;
    positions.remedy = "what uses that vertex is left out";
    positions.substitute = NAN;
    accessor_read(&positions, builder->first_vertex, mesh->vertex_count, (float *)mesh->positions, 3);
    if (positions.flawed && !drop_unplaced(mesh))
        field_fail(positions.place, "nothing is left to draw without the positions that are not finite");
}

static void read_normals_and_tangents(primitive_builder *builder, mesh *mesh) {
    mesh->normals = read_attribute(builder, "NORMAL", 3, "its face's normal replaces it");
    if (!mesh->normals) return;
    for (float3 *normal = mesh->normals; normal < mesh->normals + mesh->vertex_count; normal++)
        if (fabsf(dot3(*normal, *normal) - 1) > 0.1f) *normal = normalize3(*normal);
    mesh_repair_normals(mesh);
    mesh->tangents = read_attribute(builder, "TANGENT", 4, "the tangents are computed instead");
    if (!mesh->tangents || !builder->flawed) return;
    free(mesh->tangents);
    mesh->tangents = NULL;
}

static void read_vertices(primitive_builder *builder, mesh *mesh) {
    read_positions(builder, mesh);
    read_normals_and_tangents(builder, mesh);
    for (int i = 0; i < 2; i++)
        if (builder->uvs.set[i] >= 0)
            mesh->uvs[i] = read_numbered_attribute(builder, "TEXCOORD", builder->uvs.set[i], 2);
    read_colors(builder, mesh);
    mesh_changed(mesh);
}

static int count_joint_sets(field attributes) {
    for (int sets = 0; sets <= MAX_JOINT_SETS; sets++) {
        char joints[ATTRIBUTE_NAME_SIZE], weights[ATTRIBUTE_NAME_SIZE];
        snprintf(joints, sizeof joints, "JOINTS_%d", sets);
        snprintf(weights, sizeof weights, "WEIGHTS_%d", sets);
        if (!field_member(attributes, joints).json) return sets;
        field_required(field_member(attributes, weights));
    }
    field_fail(attributes, "has more sets of joints than the limit of %d", MAX_JOINT_SETS);
    return 0;
}

static void normalize_joint_weights(model_primitive *primitive) {
    for (size_t i = 0; i < primitive->mesh->vertex_count; i++) {
        joint_weight *fractions = primitive->joint_weights + i * primitive->joints_per_vertex;
        float total = 0;
        for (size_t k = 0; k < primitive->joints_per_vertex; k++) total += fractions[k].weight;
        if (total == 0) total = fractions[0].weight = 1;
        for (size_t k = 0; k < primitive->joints_per_vertex; k++) {
            fractions[k].weight /= total;
            if (fractions[k].weight == 0) fractions[k].joint = 0; // Exporters leave any number in unused places.
            if (fractions[k].joint > primitive->highest_joint) primitive->highest_joint = fractions[k].joint;
        }
    }
}

static void read_joint_weights(primitive_builder *builder) {
    model_primitive *primitive = builder->result;
    field attributes = field_member(builder->source.primitive, "attributes");
    int sets = count_joint_sets(attributes);
    if (sets == 0) return;
    size_t vertex_count = primitive->mesh->vertex_count;
    primitive->joints_per_vertex = (size_t)sets * JOINTS_PER_SET;
    primitive->joint_weights = gltf_allocate(builder->source.reader, attributes, vertex_count,
                                             primitive->joints_per_vertex * sizeof(joint_weight));
    if (!primitive->joint_weights) return;
    for (int set = 0; set < sets; set++) {
        float4 *joints = read_numbered_attribute(builder, "JOINTS", set, JOINTS_PER_SET);
        float4 *weights = read_numbered_attribute(builder, "WEIGHTS", set, JOINTS_PER_SET);
        for (size_t i = 0; joints && weights && i < vertex_count; i++)
            for (int k = 0; k < JOINTS_PER_SET; k++)
                primitive->joint_weights[(i * sets + set) * JOINTS_PER_SET + k] =
                    (joint_weight){(uint32_t)clampf(joints[i].at[k], 0, 0x1p31f), maxf(weights[i].at[k], 0)};
        free(joints);
        free(weights);
    }
    normalize_joint_weights(primitive);
}

static float3 *read_offsets(primitive_builder *builder, field target, const char *name) {
    accessor values;
    if (!primitive_source_offsets(&builder->source, target, name, &values)) return NULL;
    values.remedy = "0 replaces it";
    return accessor_read_new(builder->source.reader, &values, builder->first_vertex,
                             builder->result->mesh->vertex_count);
}

static void read_morph_targets(primitive_builder *builder) {
    field targets = field_member(builder->source.primitive, "targets");
    gltf_spend(builder->source.reader, targets, field_count(targets), sizeof(morph_target));
    for (size_t i = 0; i < field_count(targets) && field_ok(targets); i++) {
        morph_target target = {.positions = read_offsets(builder, field_item(targets, i), "POSITION")};
        if (builder->result->mesh->normals) target.normals = read_offsets(builder, field_item(targets, i), "NORMAL");
        if (builder->result->mesh->tangents) target.tangents = read_offsets(builder, field_item(targets, i), "TANGENT");
        PUSH(builder->result->targets, target);
        static const char *const unsupported[] = {"COLOR_0", "TEXCOORD_0", "TEXCOORD_1"};
        for (size_t k = 0; k < COUNT_OF(unsupported); k++)
            if (field_member(field_item(targets, i), unsupported[k]).json)
                field_warn(targets, "morphing %s is not supported, so it stays as it is", unsupported[k]);
    }
}

// Takes over `result`, which has its materials. A primitive that draws nothing is left out.
static void read_geometry(gltf_reader *reader, field primitive, model_primitive result, uv_sources uvs,
                          model_mesh *group) {
    field mode_field = field_member(primitive, "mode");
    int mode = mode_field.json ? field_index(mode_field, MODE_COUNT) : TRIANGLES;
    primitive_builder builder = {.result = &result, .uvs = uvs};
    size_t count = 0;
    bool opened = field_ok(primitive) && primitive_source_open(reader, primitive, &builder.source);
    uint32_t *indices = opened ? read_index_list(&builder.source, mode, &count) : NULL;
    if (indices && count > 0) result.mesh = create_mesh(&builder, indices, count);
    if (result.mesh) {
        result.mesh->topology = mode == POINTS ? MESH_POINTS : mode < TRIANGLES ? MESH_LINES : MESH_TRIANGLES;
        read_vertices(&builder, result.mesh);
        read_joint_weights(&builder);
        read_morph_targets(&builder);
        PUSH(group->primitives, result);
        if (result.targets.count > group->target_count) group->target_count = result.targets.count;
    } else {
        free(indices);
        free(result.variants.items);
    }
    primitive_source_close(&builder.source);
}

static bool sets_clash(int a, int b) { return a >= 0 && b >= 0 && a != b; }

// Makes `uvs` serve another material too, if one mesh can.
static bool merge_uv_sources(uv_sources *uvs, uv_sources other) {
    if (sets_clash(uvs->set[0], other.set[0]) || sets_clash(uvs->set[1], other.set[1]) ||
        sets_clash(uvs->normal_map_set, other.normal_map_set))
        return false;
    for (int i = 0; i < 2; i++) uvs->set[i] = maxi(uvs->set[i], other.set[i]);
    uvs->normal_map_set = maxi(uvs->normal_map_set, other.normal_map_set);
    return true;
}

static void map_variants(const gltf_reader *reader, field variants, int material, model_primitive *result) {
    for (size_t i = 0; i < field_count(variants); i++)
        PUSH(result->variants,
             (variant_material){field_index(field_item(variants, i), reader->result->variants.count), material});
}

static void read_primitive(gltf_reader *reader, field primitive, model_mesh *group) {
    const size_t default_material = reader->result->materials.count - 1;
    int material_index = field_index(field_member(primitive, "material"), default_material);
    if (!field_member(field_required(field_member(primitive, "attributes")), "POSITION").json) return;
    model_primitive result = {.material = material_index < 0 ? (int)default_material : material_index};
    uv_sources uvs = reader->material_uvs[result.material];
    field mappings = field_member(field_extension(primitive, "KHR_materials_variants"), "mappings");
    for (size_t i = 0; i < field_count(mappings); i++) {
        field mapping = field_item(mappings, i), variants = field_member(mapping, "variants");
        int chosen = field_index(field_required(field_member(mapping, "material")), default_material);
        if (chosen < 0) break;
        bool shares_mesh = merge_uv_sources(&uvs, reader->material_uvs[chosen]);
        map_variants(reader, variants, shares_mesh ? chosen : -1, &result);
        if (shares_mesh) continue;
        model_primitive replacement = {.material = chosen, .only_in_variants = true};
        map_variants(reader, variants, chosen, &replacement);
        read_geometry(reader, primitive, replacement, reader->material_uvs[chosen], group);
    }
    read_geometry(reader, primitive, result, uvs, group);
}

bool gltf_read_meshes(gltf_reader *reader) {
    field variants = field_member(field_extension(reader->root, "KHR_materials_variants"), "variants");
    for (size_t i = 0; i < field_count(variants); i++) {
        const char *name = field_text(field_member(field_item(variants, i), "name"));
        PUSH(reader->result->variants, copy_text(name ? name : ""));
    }
    field meshes = field_member(reader->root, "meshes");
    for (size_t i = 0; i < field_count(meshes) && field_ok(meshes); i++) {
        field primitives = field_required(field_member(field_item(meshes, i), "primitives"));
        model_mesh group = {0};
        for (size_t k = 0; k < field_count(primitives) && field_ok(meshes); k++)
            read_primitive(reader, field_item(primitives, k), &group);
        PUSH(reader->result->meshes, group);
    }
    return field_ok(meshes);
}
