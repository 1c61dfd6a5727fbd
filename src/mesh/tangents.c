#include "mesh/tangents.h"

#include <assert.h>

/// What a vertex gathers from its faces. Faces with mirrored uvs are kept apart, or they would cancel the others.
typedef struct tangent_sum {
    float3 normal, right[2];
    float weight[2];
} tangent_sum;

static float3 flattened(float3 v, float3 normal) { return add_scaled3(v, normal, -dot3(v, normal)); }

static void add_face(const mesh *mesh, const float2 *uvs, const uint32_t *corners, tangent_sum *sums) {
    float3 edges[3];
    for (int k = 0; k < 3; k++) edges[k] = sub3(mesh->positions[corners[(k + 1) % 3]], mesh->positions[corners[k]]);
    float2 first = sub2(uvs[corners[1]], uvs[corners[0]]), second = sub2(uvs[corners[2]], uvs[corners[1]]);
    float uv_area = first.x * second.y - first.y * second.x;
    float3 right = normalize3(sub3(scale3(edges[0], second.y), scale3(edges[1], first.y)));
    right = scale3(right, uv_area < 0 ? -1 : 1);
    bool mapped = uv_area != 0 && dot3(right, right) > 0.5f;
    for (int k = 0; k < 3; k++) edges[k] = normalize3(edges[k]);
    float3 face = normalize3(cross3(edges[0], edges[1]));
    for (int k = 0; k < 3; k++) {
        tangent_sum *sum = &sums[corners[k]];
        // Weighting by the corner's angle makes the result independent of how a surface was triangulated.
        float angle = acosf(clampf(-dot3(edges[k], edges[(k + 2) % 3]), -1, 1));
        sum->normal = add_scaled3(sum->normal, face, angle);
        if (!mapped) continue;
        // Since v runs down the image, an unmirrored face is clockwise in uv.
        bool backward = mesh->normals && dot3(face, mesh->normals[corners[k]]) < 0;
        bool mirrored = (uv_area > 0) != backward;
        sum->right[mirrored] = add_scaled3(sum->right[mirrored], right, angle);
        sum->weight[mirrored] += angle;
    }
}

static float4 finish_tangent(const tangent_sum *sum, float3 normal) {
    normal = normalize3(normal);
    if (!(dot3(normal, normal) > 0.5f)) normal = f3(0, 1, 0);
    bool mirrored = sum->weight[1] > sum->weight[0];
    float3 right = flattened(normalize3(sum->right[mirrored]), normal);
    right = dot3(right, right) > 1e-6f ? normalize3(right) : perpendicular3(normal);
    return with_w(right, mirrored ? -1 : 1);
}

bool mesh_generate_tangents(mesh *mesh, int uv_set, report *report) {
    assert(uv_set == 0 || uv_set == 1);
    tangent_sum *sums = try_allocate(mesh->vertex_count, sizeof *sums, report);
    bool ready = sums && mesh_add_attributes(mesh, MESH_TANGENTS, report);
    if (ready) {
        const float2 *uvs = mesh->uvs[uv_set != 0];
        for (size_t i = 0; uvs && i < mesh_triangle_count(mesh); i++) add_face(mesh, uvs, &mesh->indices[3 * i], sums);
        for (size_t i = 0; i < mesh->vertex_count; i++)
            mesh->tangents[i] = finish_tangent(&sums[i], mesh->normals ? mesh->normals[i] : sums[i].normal);
        mesh_changed(mesh);
    }
    free(sums);
    return ready;
}
