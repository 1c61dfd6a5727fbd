// After Eberly, "Triangulation by Ear Clipping": from right to left, each hole's rightmost corner is joined to a corner
// of the outline that it can see.
#include "formats/assimp/holes.h"

#include "base/memory.h"

#include <string.h>

typedef struct ring {
    uint32_t first, count, rightmost; ///< The last counts from the first.
    float right;
} ring;

typedef ARRAY(ring) ring_list;

// Empty unless the face is made of rings that each come twice.
static ring_list find_rings(const float3 *corners, size_t count) {
    ring_list rings = {0};
    size_t first = 0;
    for (size_t length = 3; first + 2 * length <= count; length++) {
        if (memcmp(corners + first, corners + first + length, length * sizeof *corners) != 0) continue;
        PUSH(rings, (ring){.first = (uint32_t)first, .count = (uint32_t)length});
        first += 2 * length;
        length = 2;
    }
    if (first < count) rings.count = 0;
    return rings;
}

// Newell's: as long as twice the area.
static float3 ring_normal(const float3 *corners, ring loop) {
    const float3 *at = corners + loop.first;
    float3 sum = {0};
    for (size_t i = 1; i + 1 < loop.count; i++) sum = add3(sum, cross3(sub3(at[i], at[0]), sub3(at[i + 1], at[0])));
    return sum;
}

// Positive if `point` lies to the left of the way from `a` to `b`.
static float side(float2 a, float2 b, float2 point) {
    return (b.x - a.x) * (point.y - a.y) - (b.y - a.y) * (point.x - a.x);
}

// A corner that a bridge has doubled is entered from just one of its two places.
static bool can_see(const float2 *flat, const uint32_t *order, size_t length, size_t place, float2 from) {
    float2 before = flat[order[(place + length - 1) % length]], to = flat[order[place]];
    float2 after = flat[order[(place + 1) % length]];
    bool left_of_in = side(before, to, from) > 0, left_of_out = side(to, after, from) > 0;
    if (side(before, to, after) > 0 ? !(left_of_in && left_of_out) : !(left_of_in || left_of_out)) return false;
    for (size_t i = 0; i < length; i++) {
        float2 a = flat[order[i]], b = flat[order[(i + 1) % length]];
        if (side(from, to, a) * side(from, to, b) < 0 && side(a, b, from) * side(a, b, to) < 0) return false;
    }
    return true;
}

static size_t join_hole(const float2 *flat, ring hole, bool reversed, uint32_t *order, size_t length) {
    float2 from = flat[hole.first + hole.rightmost];
    size_t nearest = 0;
    float least = INFINITY;
    for (size_t i = 0; i < length; i++) {
        float distance = length2(sub2(flat[order[i]], from));
        if (flat[order[i]].x < from.x || !(distance < least) || !can_see(flat, order, length, i, from)) continue;
        nearest = i;
        least = distance;
    }
    memmove(order + nearest + hole.count + 2, order + nearest, (length - nearest) * sizeof *order);
    for (uint32_t i = 0; i <= hole.count; i++)
        order[nearest + 1 + i] = hole.first + (hole.rightmost + (reversed ? hole.count - i : i)) % hole.count;
    return length + hole.count + 2;
}

static int rightmost_first(const void *a, const void *b) {
    return (((const ring *)a)->right < ((const ring *)b)->right) -
           (((const ring *)a)->right > ((const ring *)b)->right);
}

size_t join_holes(const float3 *corners, size_t count, uint32_t *order) {
    ring_list rings = find_rings(corners, count);
    size_t length = rings.count ? rings.items->count : count;
    for (uint32_t i = 0; i < length; i++) order[i] = i;
    if (rings.count > 1) {
        float3 normal = normalize3(ring_normal(corners, *rings.items));
        float3 right = perpendicular3(normal), up = cross3(normal, right);
        float2 *flat = allocate(count, sizeof *flat);
        for (size_t i = 0; i < count; i++)
            flat[i] = f2(dot3(sub3(corners[i], *corners), right), dot3(sub3(corners[i], *corners), up));
        EACH(loop, rings) {
            for (uint32_t i = 0; i < loop->count; i++)
                if (flat[loop->first + i].x > flat[loop->first + loop->rightmost].x) loop->rightmost = i;
            loop->right = flat[loop->first + loop->rightmost].x;
        }
        qsort(rings.items + 1, rings.count - 1, sizeof(ring), rightmost_first);
        for (size_t i = 1; i < rings.count; i++)
            length =
                join_hole(flat, rings.items[i], dot3(ring_normal(corners, rings.items[i]), normal) > 0, order, length);
        free(flat);
    }
    free(rings.items);
    return length;
}
