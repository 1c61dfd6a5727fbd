#include "mesh/displace.h"

#include "base/noise.h"
#include "mesh/normals.h"
#include "mesh/subdivide.h"
#include "mesh/tangents.h"

enum { USUAL_MAX_TRIANGLES = 20000, MAX_RELAXATIONS = 24, MAX_OCTAVES = 8 };

/// Cellular noise (Worley 1996), about 0..1. The squared distance to the nearest point scoops out shallow chips
/// with sharp ridges between them, which on a convex shape are flat facets.
static float facets(float3 p, uint32_t seed) {
    p = f3(clampf(p.x, -1e6f, 1e6f), clampf(p.y, -1e6f, 1e6f), clampf(p.z, -1e6f, 1e6f));
    float nearest = 1;
    for (int i = 0; i < 27; i++) {
        const int x = (int)floorf(p.x) + i % 3 - 1, y = (int)floorf(p.y) + i / 3 % 3 - 1,
                  z = (int)floorf(p.z) + i / 9 - 1;
        uint32_t bits = lattice_bits((uint32_t)x, (uint32_t)y, seed + (uint32_t)z * 0x632be5abu);
        float3 jitter = scale3(f3((float)(bits & 1023), (float)(bits >> 10 & 1023), (float)(bits >> 22)), 0x1p-10f);
        float3 offset = sub3(add3(f3((float)x, (float)y, (float)z), jitter), p);
        nearest = minf(nearest, dot3(offset, offset));
    }
    return nearest;
}

/// Beds that each stand out by their own amount, -1..1.
static float strata(float3 p, uint32_t seed) {
    float level = clampf(p.y * 3 + 0.25f * p.x + 0.5f * noise3(scale3(p, 0.6f), seed), -1e6f, 1e6f);
    float beds[2];
    for (int i = 0; i < 2; i++) {
        int bed = (int)floorf(level) + i;
        beds[i] = (bed & 1 ? 0.4f : -0.4f) + 0.6f * noise2(f2(0.8f * p.x, 0.8f * p.z), seed + (uint32_t)bed);
    }
    return mixf(beds[0], beds[1], smoothstep(0.38f, 0.62f, level - floorf(level)));
}

/// -1..1.
static float relief(float3 position, const displacement *options) {
    float3 p = add3(scale3(position, 1 / options->feature_size), f3(0.31f, 0.57f, 0.83f));
    float soft = 1.6f * fbm3(p, options->octaves, options->seed);
    if (!(options->chisel > 0)) return clampf(soft, -1, 1);
    float blocks =
        2.2f * facets(scale3(p, 0.85f), options->seed) + 0.45f * facets(scale3(p, 2.4f), options->seed + 1) - 0.85f;
    float rock = mixf(soft, blocks, 0.8f * saturate(2 * options->chisel));
    return clampf(rock + 0.5f * saturate(2 * options->chisel - 1) * strata(p, options->seed + 2), -1, 1);
}

static float choose_edge_length(const mesh *source, const displacement *options) {
    if (options->edge_length > 0) return options->edge_length;
    float area = 0;
    for (size_t i = 0; i < mesh_triangle_count(source); i++) {
        const uint32_t *corners = &source->indices[3 * i];
        float3 origin = source->positions[corners[0]];
        area +=
            length3(cross3(sub3(source->positions[corners[1]], origin), sub3(source->positions[corners[2]], origin))) /
            2;
    }
    float wanted = options->feature_size / (options->chisel > 0 ? 15 : 2.5f * (float)mini(options->octaves + 1, 4));
    return maxf(wanted, sqrtf(3.5f * area / USUAL_MAX_TRIANGLES));
}

/// Blurs the directions of travel, one for each place, so that the faces at a hard edge do not cross as they sink.
static void relax(const mesh *mesh, const uint32_t *places, float3 *directions, float3 *sums) {
    for (size_t i = 0; i < mesh->vertex_count; i++) sums[i] = splat3(0);
    for (const uint32_t *t = mesh->indices; t < mesh->indices + mesh->index_count; t += 3) {
        float3 sum = add3(add3(directions[places[t[0]]], directions[places[t[1]]]), directions[places[t[2]]]);
        for (int k = 0; k < 3; k++) sums[places[t[k]]] = add3(sums[places[t[k]]], sum);
    }
    for (size_t i = 0; i < mesh->vertex_count; i++) directions[i] = normalize3(sums[i]);
}

static bool move_vertices(mesh *mesh, const displacement *options, float edge_length, report *report) {
    uint32_t *places = mesh_number_positions(mesh, report);
    float3 *directions = places ? try_allocate(2 * mesh->vertex_count, sizeof *directions, report) : NULL;
    if (directions) {
        for (size_t i = 0; i < mesh->vertex_count; i++) directions[places[i]] = mesh->normals[i];
        int rounds = (int)clampf(4 * square(options->amount / edge_length), 1, MAX_RELAXATIONS);
        for (int i = 0; i < rounds; i++) relax(mesh, places, directions, directions + mesh->vertex_count);
        for (size_t i = 0; i < mesh->vertex_count; i++) {
            float3 *position = &mesh->positions[i];
            *position = add_scaled3(*position, directions[places[i]], options->amount * relief(*position, options));
        }
    }
    bool moved = directions;
    free(directions);
    free(places);
    return moved;
}

/// The mesh's own normals are turned as the surface turns, rather than replaced, which keeps its creases.
static bool displace(mesh *mesh, const displacement *options, float edge_length, report *report) {
    size_t size = mesh->vertex_count * sizeof(float3);
    float3 *own = mesh->normals ? copy_bytes(mesh->normals, size) : NULL, *before = NULL;
    bool done = mesh_smooth_normals(mesh, report);
    if (done) before = copy_bytes(mesh->normals, size);
    done = done && move_vertices(mesh, options, edge_length, report) && mesh_smooth_normals(mesh, report);
    for (size_t i = 0; done && own && i < mesh->vertex_count; i++)
        mesh->normals[i] = normalize3(quaternion_rotate(quaternion_between(before[i], mesh->normals[i]), own[i]));
    free(before);
    free(own);
    return done && (!mesh->tangents || mesh_generate_tangents(mesh, 0, report));
}

mesh *mesh_displaced(const mesh *source, displacement options, report *report) {
    if (!(options.feature_size > 0)) {
        report_error(report, "the feature size must be above zero");
        return NULL;
    }
    options.octaves = clampi(options.octaves, 1, MAX_OCTAVES);
    float edge_length = choose_edge_length(source, &options);
    mesh *result = mesh_subdivided(source, edge_length, report);
    if (result && displace(result, &options, edge_length, report)) return result;
    mesh_release(result);
    return NULL;
}
