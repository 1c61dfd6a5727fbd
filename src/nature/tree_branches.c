#include "nature/tree_branches.h"

#include "nature/tree_limbs.h"

enum { MAX_SIDES = 20, MAX_SPAN = 48, COARSEST_TRIANGLES = 100, MAX_VERTICES = 3000000 };

/// Builds one LOD. Without a mesh it only counts.
typedef struct tube_builder {
    const tree_limbs *wood;
    float tolerance, thinnest; ///< Wood of a radius under `thinnest` is left out.
    mesh *tubes;
    size_t vertex_count, index_count;
} tube_builder;

/// Whether a straight tube between two rings stays close to those that lie between them.
static bool can_span(const limb_ring *from, const limb_ring *to, float tolerance) {
    float3 span = sub3(to->center, from->center);
    for (const limb_ring *ring = from + 1; ring < to; ring++) {
        float t = saturate(dot3(sub3(ring->center, from->center), span) / dot3(span, span));
        float drift = distance3(ring->center, mix3(from->center, to->center, t));
        // A bend in a twig shows much less than a dent in the trunk.
        float allowed = ring->radius < tolerance ? 3 * tolerance : tolerance;
        if (drift + fabsf(ring->radius - mixf(from->radius, to->radius, t)) > allowed) return false;
    }
    return true;
}

static int sides_for(const limb_ring *ring, float tolerance) {
    // A polygon of n sides falls short of its circle by about radius * (pi / n)^2 / 2.
    return (int)clampf(ceilf(PI * sqrtf(ring->radius * (1 + ring->flare) / tolerance)), 3, MAX_SIDES);
}

static void write_ring(const tube_builder *builder, const limb *owner, const limb_ring *ring, int sides) {
    const limb_ring *first = &builder->wood->rings.items[owner->first];
    const limb_ring *before = ring > first ? ring - 1 : ring,
                    *after = ring < first + owner->count - 1 ? ring + 1 : ring;
    float taper = (before->radius - after->radius) / maxf(distance3(before->center, after->center), 1e-6f);
    float3 sideways = cross3(ring->along, ring->across);
    mesh *tubes = builder->tubes;
    for (int i = 0; i <= sides; i++) {
        float turns = (float)i / (float)maxi(sides, 1), angle = i < sides ? 2 * PI * turns : 0;
        float3 outward = add_scaled3(scale3(ring->across, cosf(angle)), sideways, sinf(angle));
        float3 around = cross3(ring->along, outward);
        // Buttress roots: ridges round the flare, where there are sides enough to show them.
        float ridges = sides >= 12 ? 0.2f * ring->flare : 0;
        float swell = 1 + ridges * cosf(5 * angle), swell_slope = -5 * ridges * sinf(5 * angle) / swell;
        float3 normal = normalize3(add_scaled3(add_scaled3(outward, ring->along, taper), around, -swell_slope));
        size_t vertex = builder->vertex_count + (size_t)i;
        tubes->positions[vertex] = add_scaled3(ring->center, outward, ring->radius * swell);
        tubes->normals[vertex] = normal;
        tubes->tangents[vertex] = with_w(normalize3(add_scaled3(around, outward, swell_slope)), 1);
        tubes->uvs[0][vertex] = f2(owner->repeats * turns, ring->v);
        tubes->sway[vertex] = ring->sway;
    }
}

/// Joins the next ring to the one before it, which may have more or fewer sides. A tip has none.
static void stitch(const tube_builder *builder, int lower_sides, int upper_sides) {
    uint32_t upper = (uint32_t)builder->vertex_count, lower = upper - (uint32_t)lower_sides - 1;
    uint32_t *indices = builder->tubes->indices + builder->index_count;
    for (int low = 0, high = 0; low < lower_sides || high < upper_sides; indices += 3) {
        indices[0] = upper + (uint32_t)high;
        indices[1] = lower + (uint32_t)low;
        bool lower_lags = (2 * low + 1) * upper_sides <= (2 * high + 1) * lower_sides;
        indices[2] = lower_lags ? lower + (uint32_t)++low : upper + (uint32_t)++high;
    }
}

static void add_limb(tube_builder *builder, const limb *owner) {
    const limb_ring *ring = &builder->wood->rings.items[owner->first], *last = ring + owner->count - 1;
    while (last > ring && last[-1].radius < builder->thinnest) last--;
    if (last == ring) return;
    for (int previous_sides = 0;;) {
        int sides = ring == last && ring->radius < builder->tolerance / 2 ? 0 : sides_for(ring, builder->tolerance);
        if (builder->tubes) write_ring(builder, owner, ring, sides);
        if (builder->tubes && previous_sides) stitch(builder, previous_sides, sides);
        builder->vertex_count += (size_t)sides + 1;
        if (previous_sides) builder->index_count += 3 * (size_t)(previous_sides + sides);
        if (ring == last) return;
        const limb_ring *next = ring + 1;
        while (next < last && next - ring < MAX_SPAN && can_span(ring, next + 1, builder->tolerance)) next++;
        ring = next;
        previous_sides = sides;
    }
}

static tube_builder add_limbs(const tree_limbs *wood, float tolerance, float thinnest, mesh *tubes) {
    tube_builder builder = {.wood = wood, .tolerance = tolerance, .thinnest = thinnest, .tubes = tubes};
    for (size_t i = 0; i < wood->limbs.count; i++) add_limb(&builder, &wood->limbs.items[i]);
    return builder;
}

static bool build_lod(const tree_limbs *wood, float tolerance, float thinnest, tree_lod *lod, report *report) {
    tube_builder size = add_limbs(wood, tolerance, thinnest, NULL);
    if (size.vertex_count > MAX_VERTICES)
        return FAIL(report, "the branches' %zu vertices are past the limit of %d", size.vertex_count, MAX_VERTICES);
    lod->error = 3 * tolerance;
    lod->branches =
        mesh_create(size.vertex_count, size.index_count, MESH_NORMALS | MESH_TANGENTS | MESH_UVS | MESH_SWAY, report);
    if (!lod->branches) return false;
    add_limbs(wood, tolerance, thinnest, lod->branches);
    mesh_changed(lod->branches);
    return true;
}

static bool build_lods(const tree_limbs *wood, float size, tree_lod lods[TREE_LODS], report *report) {
    float trunk = 0; // No LOD leaves out wood this thick.
    for (size_t i = 0; i < wood->rings.count; i++) trunk = maxf(trunk, 0.3f * wood->rings.items[i].radius);
    float finest = 0.0006f * size + 0.004f, coarsest = 2.5f * finest;
    for (int i = 0; i < 14; i++, coarsest *= 1.25f)
        if (add_limbs(wood, coarsest, minf(coarsest, trunk), NULL).index_count <= 3 * COARSEST_TRIANGLES) break;
    for (int i = 0; i < TREE_LODS; i++) {
        float tolerance = finest * powf(coarsest / finest, (float)i / (TREE_LODS - 1));
        if (!build_lod(wood, tolerance, i ? minf(tolerance, trunk) : 0, &lods[i], report)) return false;
        if (i == 0 || lods[i].branches->index_count < lods[i - 1].branches->index_count) continue;
        mesh_release(lods[i].branches);
        lods[i].branches = mesh_retain(lods[i - 1].branches);
    }
    return true;
}

bool tree_branches(const tree_skeleton *skeleton, tree_lod lods[TREE_LODS], report *report) {
    tree_limbs wood;
    bool built =
        tree_limbs_trace(skeleton, &wood, report) && build_lods(&wood, box_radius(skeleton->bounds), lods, report);
    free(wood.limbs.items);
    free(wood.rings.items);
    return built;
}
