// Ear clipping (Meisters 1975): cut off a corner whose triangle holds no other corner, until three are left.
#include "mesh/polygon.h"

#include "base/memory.h"

enum { MAX_CORNERS_ON_STACK = 32 };

/// Bounds the time that one polygon can take. Past it, corners are cut without looking inside them.
#define MAX_TESTS 200000000

typedef struct corner {
    float2 at;
    uint32_t previous, next;
    uint32_t next_reflex;
    bool cut;
} corner;

typedef struct outline {
    corner *corners;
    uint32_t first_reflex; ///< Only a corner that is not convex can spoil an ear, so these are kept in a list.
    int64_t tests_left;
} outline;

#define NO_CORNER UINT32_MAX

/// Positive for a left turn.
static double turn(float2 a, float2 b, float2 c) {
    return ((double)b.x - a.x) * ((double)c.y - a.y) - ((double)b.y - a.y) * ((double)c.x - a.x);
}

static double turn_at(const corner *corners, uint32_t i) {
    return turn(corners[corners[i].previous].at, corners[i].at, corners[corners[i].next].at);
}

/// Drops the axis nearest the polygon's normal (Newell's method), so that the outline runs anticlockwise.
static void project(const float3 *points, size_t count, corner *corners) {
    float3 normal = splat3(0);
    for (size_t i = 2; i < count; i++)
        normal = add3(normal, cross3(sub3(points[i - 1], points[0]), sub3(points[i], points[0])));
    float3 size = abs3(normal);
    int axis = size.x > size.y && size.x > size.z ? 0 : size.y > size.z ? 1 : 2;
    float flip = normal.at[axis] < 0 ? -1 : 1;
    for (size_t i = 0; i < count; i++)
        corners[i] = (corner){.at = f2(points[i].at[(axis + 1) % 3], flip * points[i].at[(axis + 2) % 3]),
                              .previous = (uint32_t)(i ? i - 1 : count - 1),
                              .next = (uint32_t)(i + 1 < count ? i + 1 : 0)};
}

static bool same_point(float2 a, float2 b) { return a.x == b.x && a.y == b.y; }

static bool is_ear(outline *shape, uint32_t tip) {
    corner *corners = shape->corners;
    float2 a = corners[corners[tip].previous].at, b = corners[tip].at, c = corners[corners[tip].next].at;
    double bend = turn(a, b, c);
    // A repeated point or a spike has no area. A straight corner must stay, for the faces that share it.
    if (!(bend > 0)) return bend == 0 && dot2(sub2(a, b), sub2(c, b)) >= 0;
    for (uint32_t *link = &shape->first_reflex; *link != NO_CORNER; shape->tests_left--) {
        corner *other = &corners[*link];
        if (other->cut || turn_at(corners, *link) > 0) {
            *link = other->next_reflex;
            continue;
        }
        float2 p = other->at;
        bool inside = turn(a, b, p) >= 0 && turn(b, c, p) >= 0 && turn(c, a, p) >= 0;
        if (inside && !same_point(p, a) && !same_point(p, b) && !same_point(p, c)) return false;
        link = &other->next_reflex;
    }
    return true;
}

static uint32_t find_ear(outline *shape, uint32_t start) {
    uint32_t tip = start;
    do {
        if (shape->tests_left-- <= 0 || is_ear(shape, tip)) return tip;
        tip = shape->corners[tip].next;
    } while (tip != start);
    return start;
}

void polygon_triangulate(const float3 *corners, size_t count, uint32_t *triangles) {
    if (count <= 3) {
        for (uint32_t i = 0; count == 3 && i < 3; i++) triangles[i] = i;
        return;
    }
    corner few[MAX_CORNERS_ON_STACK];
    corner *ring = count <= COUNT_OF(few) ? few : allocate(count, sizeof *ring);
    outline shape = {.corners = ring, .first_reflex = NO_CORNER, .tests_left = MAX_TESTS};
    project(corners, count, ring);
    for (uint32_t i = 0; i < count; i++) {
        if (turn_at(ring, i) > 0) continue;
        ring[i].next_reflex = shape.first_reflex;
        shape.first_reflex = i;
    }
    uint32_t tip = 1;
    for (size_t left = count; left >= 3; left--) {
        if (left > 3) tip = find_ear(&shape, tip);
        uint32_t previous = ring[tip].previous, next = ring[tip].next;
        *triangles++ = previous;
        *triangles++ = tip;
        *triangles++ = next;
        ring[tip].cut = true;
        ring[previous].next = next;
        ring[next].previous = previous;
        // Skipping a corner avoids fans of slivers.
        tip = left > 4 ? ring[next].next : next;
    }
    if (ring != few) free(ring);
}
