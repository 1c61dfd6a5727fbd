// Tangents against closed forms, and against those that MikkTSpace gave to public files.
#include "formats/models.h"

#include "mesh/tangents.h"

// Triangles that face +Z. Each row is x, y, u and v.
static mesh *flat_mesh(const float (*rows)[4], size_t vertex_count, const uint32_t *indices, size_t index_count) {
    report report = {0};
    mesh *flat = mesh_create(vertex_count, index_count, MESH_NORMALS | MESH_UVS, &report);
    for (size_t i = 0; i < vertex_count; i++) {
        flat->positions[i] = f3(rows[i][0], rows[i][1], 0);
        flat->normals[i] = f3(0, 0, 1);
        flat->uvs[0][i] = f2(rows[i][2], rows[i][3]);
    }
    memcpy(flat->indices, indices, index_count * sizeof *indices);
    assert_true(mesh_generate_tangents(flat, 0, &report));
    return flat;
}

TEST(a_mirror_seam_splits_its_vertices) {
    static const float rows[][4] = {{0, 0, 0, 1}, {0, 1, 0, 0}, {1, 0, 1, 1}, {-1, 0, 1, 1}};
    mesh *flat = flat_mesh(rows, 4, (const uint32_t[]){0, 2, 1, 0, 1, 3}, 6);
    assert_int_equal(flat->vertex_count, 6);
    for (size_t i = 0; i < 6; i++) {
        const float4 tangent = flat->tangents[flat->indices[i]];
        ASSERT_NEAR3(tangent.xyz, f3(i < 3 ? 1 : -1, 0, 0), 1e-6);
        ASSERT_NEAR(tangent.w, i < 3 ? 1 : -1, 0);
    }
    mesh_release(flat);
}

TEST(faces_are_averaged_by_angle_whether_or_not_they_share_indices) {
    // Over 90 degrees u runs along x, and over the next 45 along (1, -1).
    static const float rows[][4] = {{0, 0, 0, 0},   {1, 0, 1, 0}, {0, 1, 0, -1},
                                    {-1, 1, -1, 0}, {0, 0, 0, 0}, {0, 1, 0, -1}};
    static const uint32_t shared[] = {0, 1, 2, 0, 2, 3}, apart[] = {0, 1, 2, 4, 5, 3};
    for (int i = 0; i < 2; i++) {
        mesh *flat = flat_mesh(rows, 6, i ? apart : shared, 6);
        ASSERT_NEAR3(flat->tangents[0].xyz, normalize3(add3(f3(2, 0, 0), normalize3(f3(1, -1, 0)))), 1e-6);
        mesh_release(flat);
    }
}

TEST(faces_that_share_only_a_vertex_keep_their_own_tangents) {
    static const float rows[][4] = {{0, 0, 0, 0}, {1, 0, 1, 0}, {0, 1, 0, -1}, {-1, 0, 0, -1}, {0, -1, -1, 0}};
    mesh *flat = flat_mesh(rows, 5, (const uint32_t[]){0, 1, 2, 0, 3, 4}, 6);
    ASSERT_NEAR3(flat->tangents[flat->indices[0]].xyz, f3(1, 0, 0), 1e-6);
    ASSERT_NEAR3(flat->tangents[flat->indices[3]].xyz, f3(0, 1, 0), 1e-6);
    mesh_release(flat);
}

// The fraction of the corners whose tangent has the file's sign and lies within a degree of it.
static double agreement_with(const char *name) {
    loaded file = load(data_path(name));
    size_t corners = 0, agreeing = 0;
    EACH(part, file.pose->parts) {
        const mesh *given = part->mesh;
        if (!given->tangents || !given->uvs[0]) continue;
        report report = {0};
        mesh *made = mesh_copy(given, &report);
        assert_true(mesh_generate_tangents(made, 0, &report));
        for (size_t i = 0; i < given->index_count; i++, corners++) {
            const float4 a = given->tangents[given->indices[i]], b = made->tangents[made->indices[i]];
            agreeing += a.w == b.w && dot3(normalize3(a.xyz), b.xyz) > cosf(radians(1));
        }
        mesh_release(made);
    }
    unload(&file);
    return (double)agreeing / (double)corners;
}

TEST(public_files_carry_the_same_tangents) {
    static const char *const names[] = {"gltf/NormalTangentMirrorTest/glTF-Binary/NormalTangentMirrorTest.glb",
                                        "gltf/AnisotropyStrengthTest/glTF/AnisotropyStrengthTest.gltf",
                                        "gltf/LightsPunctualLamp/glTF/LightsPunctualLamp.gltf",
                                        "gltf/WaterBottle/glTF/WaterBottle.gltf"};
    for (size_t i = 0; i < COUNT_OF(names); i++) ASSERT_NEAR(agreement_with(names[i]), 1, 0.01);
}

RUN_TESTS(cmocka_unit_test(a_mirror_seam_splits_its_vertices),
          cmocka_unit_test(faces_are_averaged_by_angle_whether_or_not_they_share_indices),
          cmocka_unit_test(faces_that_share_only_a_vertex_keep_their_own_tangents),
          cmocka_unit_test(public_files_carry_the_same_tangents))
