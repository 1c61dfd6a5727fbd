#include "mesh/triangle_bvh.h"

#include <string.h>

triangle_bvh *triangle_bvh_create(const float3 *corners, size_t triangle_count, report *report) {
    triangle_bvh *triangles = NEW(triangle_bvh);
    triangles->corners = try_allocate(triangle_count, 3 * sizeof *corners, report);
    box3 *boxes = triangles->corners ? try_allocate(triangle_count, sizeof *boxes, report) : NULL;
    for (size_t i = 0; boxes && i < triangle_count; i++) {
        const float3 *corner = memcpy(triangles->corners + 3 * i, corners + 3 * i, 3 * sizeof *corners);
        boxes[i] = box_add(box_add((box3){corner[0], corner[0]}, corner[1]), corner[2]);
    }
    bool built = boxes && box_bvh_build(&triangles->tree, boxes, triangle_count, report);
    free(boxes);
    if (built) return triangles;
    triangle_bvh_destroy(triangles);
    return NULL;
}

void triangle_bvh_destroy(triangle_bvh *triangles) {
    if (!triangles) return;
    box_bvh_free(&triangles->tree);
    free(triangles->corners);
    free(triangles);
}

/// A space that is sheared so that the ray runs along its Z (Woop, Benthin and Wald, 2013). Two triangles then work
/// out the same number for the edge that they share, and so agree about the side on which the ray passes.
typedef struct ray_search {
    const float3 *corners;
    float3 origin, shear;
    int x, y, z;
    size_t nearest;
} ray_search;

static float3 sheared(const ray_search *ray, float3 corner) {
    float3 offset = sub3(corner, ray->origin);
    float along = offset.at[ray->z];
    return f3(offset.at[ray->x] - ray->shear.x * along, offset.at[ray->y] - ray->shear.y * along, ray->shear.z * along);
}

static double edge_side(float3 from, float3 to) { return (double)from.x * to.y - (double)from.y * to.x; }

static float meet_triangle(uint32_t index, float limit, void *user) {
    ray_search *ray = user;
    const float3 *corner = ray->corners + 3 * (size_t)index;
    float3 a = sheared(ray, corner[0]), b = sheared(ray, corner[1]), c = sheared(ray, corner[2]);
    double u = edge_side(b, c), v = edge_side(c, a), w = edge_side(a, b);
    if ((u < 0 || v < 0 || w < 0) && (u > 0 || v > 0 || w > 0)) return limit;
    if (u + v + w == 0) return limit;
    float distance = (float)((u * a.z + v * b.z + w * c.z) / (u + v + w));
    if (!(distance >= 0 && distance <= limit)) return limit;
    ray->nearest = index;
    return distance;
}

bool triangle_bvh_raycast(const triangle_bvh *triangles, float3 origin, float3 direction, float max_distance,
                          ray_hit *hit) {
    float3 size = abs3(direction);
    int z = size.x >= size.y && size.x >= size.z ? 0 : size.y >= size.z ? 1 : 2, x = (z + 1) % 3, y = (z + 2) % 3;
    if (!(size.at[z] > 0)) return false;
    float3 shear = scale3(f3(direction.at[x], direction.at[y], 1), 1 / direction.at[z]);
    ray_search ray = {triangles->corners, origin, shear, x, y, z, SIZE_MAX};
    box_cast path = {.origin = origin, .direction = direction, .limit = max_distance};
    float distance = box_bvh_trace(&triangles->tree, path, meet_triangle, &ray);
    if (ray.nearest == SIZE_MAX) return false;

    const float3 *corner = triangles->corners + 3 * ray.nearest;
    float3 normal = normalize3(cross3(normalize3(sub3(corner[1], corner[0])), normalize3(sub3(corner[2], corner[0]))));
    if (dot3(normal, normal) == 0) normal = normalize3(direction); // A sliver has no plane.
    *hit = (ray_hit){distance, dot3(normal, direction) > 0 ? scale3(normal, -1) : normal, ray.nearest};
    return true;
}
