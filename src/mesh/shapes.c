#include "mesh/shapes.h"

#include "mesh/revolve.h"

enum { MAX_BEVEL_STEPS = 4, MAX_CUBE_STOPS = 2 * (MAX_BEVEL_STEPS + 1), RIM_STEPS = 3 };

/// Of the cube's size. A narrower bevel only catches the light, and gets one step.
static const float NARROW_BEVEL = 0.04f;
/// A wider bevel shows in the silhouette, and gets every step.
static const float WIDE_BEVEL = 0.15f;

/// A grid line of a cube's face: where it lies on the inner box that the bevel wraps, and how far its normal leans.
typedef struct cube_stop {
    float inner, lean, uv;
} cube_stop;

/// Each face covers half of the rounding, 45 degrees, in `steps` steps.
static int cube_stops(float size, float bevel, int steps, cube_stop *stops) {
    int count = 2 * (steps + 1);
    for (int i = 0; i <= steps; i++) {
        float lean = i == steps && steps ? 1 : tanf(PI / 4 * (float)i / (float)maxi(steps, 1));
        float inner = size / 2 - bevel, from_middle = size > 0 ? (inner + lean * bevel) / size : 0.5f;
        stops[steps + 1 + i] = (cube_stop){inner, lean, 0.5f + from_middle};
        stops[steps - i] = (cube_stop){-inner, -lean, 0.5f - from_middle};
    }
    return count;
}

static void add_cube_face(mesh_builder *builder, float3 size, float bevel, int steps, float3 normal, float3 down) {
    float3 right = cross3(normal, down);
    cube_stop columns[MAX_CUBE_STOPS], rows[MAX_CUBE_STOPS];
    int count = cube_stops(dot3(size, abs3(right)), bevel, steps, columns);
    cube_stops(dot3(size, abs3(down)), bevel, steps, rows);
    float3 middle = scale3(normal, dot3(size, abs3(normal)) / 2 - bevel);
    for (int y = 0; y < count; y++) {
        for (int x = 0; x < count; x++) {
            float3 inner = add_scaled3(add_scaled3(middle, right, columns[x].inner), down, rows[y].inner);
            float3 outward = normalize3(add_scaled3(add_scaled3(normal, right, columns[x].lean), down, rows[y].lean));
            builder_add_vertex(builder, add_scaled3(inner, outward, bevel), outward, f2(columns[x].uv, rows[y].uv));
        }
    }
    builder_join_grid(builder, count, count);
}

mesh *shape_cube(float3 size, float bevel, report *report) {
    size = abs3(size);
    bevel = clampf(bevel, 0, minf(size.x, minf(size.y, size.z)) / 2);
    float fraction = bevel / max_component3(size);
    int steps = bevel == 0 ? 0 : fraction < NARROW_BEVEL ? 1 : fraction < WIDE_BEVEL ? 2 : MAX_BEVEL_STEPS;
    mesh_builder builder = {0};
    for (int face = 0; face < 6; face++) {
        float3 normal = splat3(0);
        normal.at[face / 2] = face % 2 ? -1 : 1;
        add_cube_face(&builder, size, bevel, steps, normal, normal.y != 0 ? f3(0, 0, normal.y) : f3(0, -1, 0));
    }
    return builder_finish(&builder, report);
}

mesh *shape_plane(float2 size, report *report) {
    mesh_builder builder = {0};
    add_cube_face(&builder, f3(fabsf(size.x), 0, fabsf(size.y)), 0, 0, f3(0, 1, 0), f3(0, 0, 1));
    return builder_finish(&builder, report);
}

mesh *shape_sphere(float radius, int sides, report *report) {
    if (!revolve_check_sides(sides, report)) return NULL;
    int quarter = (sides + 3) / 4;
    revolve_ring rings[REVOLVE_MAX_SIDES / 2 + 1];
    for (int i = 0; i <= quarter; i++) {
        float fraction = (float)i / (float)quarter;
        float2 north = f2(sinf(fraction * PI / 2), sinf((1 - fraction) * PI / 2)), south = f2(north.x, -north.y);
        rings[2 * quarter - i] = (revolve_ring){scale2(south, radius), south, 1 - fraction / 2};
        rings[i] = (revolve_ring){scale2(north, radius), north, fraction / 2};
    }
    mesh_builder builder = {0};
    revolve(&builder, rings, 2 * quarter + 1, (revolution){.sides = 4 * quarter});
    return builder_finish(&builder, report);
}

static revolve_ring side_ring(const frustum_shape *shape, float2 at, float2 normal) {
    return (revolve_ring){at, normal, shape->height > 0 ? saturate(0.5f - at.y / shape->height) : 0};
}

/// Writes the rings where the side meets the top (`end` is 1) or the bottom (-1), from the top down. Returns how many.
static int rim_rings(const frustum_shape *shape, float end, revolve_ring *rings) {
    float radius = end > 0 ? shape->top_radius : shape->radius, flare = shape->radius - shape->top_radius;
    float slant = atan2f(flare, shape->height), y = end * shape->height / 2;
    float2 side = f2(cosf(slant), sinf(slant));
    // The arc touches the cap and the side this many of its radii from the corner.
    float tangent_length = tanf((PI / 2 - end * slant) / 2);
    float bevel = minf(shape->bevel, minf(radius, length2(f2(flare, shape->height)) / 2) / tangent_length);
    if (!(bevel > 0) || !(radius > 0) || !(shape->height > 0)) {
        rings[0] = side_ring(shape, f2(radius, y), side);
        return 1;
    }
    float2 center = f2(maxf(radius - bevel * tangent_length, 0), y - end * bevel);
    for (int i = 0; i <= RIM_STEPS; i++) {
        float angle = mixf(end * PI / 2, slant, (float)i / RIM_STEPS);
        float2 normal = i ? f2(cosf(angle), sinf(angle)) : f2(0, end);
        rings[end > 0 ? i : RIM_STEPS - i] = side_ring(shape, add2(center, scale2(normal, bevel)), normal);
    }
    return RIM_STEPS + 1;
}

static void add_cap(mesh_builder *builder, float2 rim, float end, int sides) {
    if (!(rim.x > 0)) return;
    revolve_ring middle = {.at = f2(0, rim.y), .normal = f2(0, end)}, edge = {.at = rim, .normal = f2(0, end)};
    const revolve_ring rings[] = {end > 0 ? middle : edge, end > 0 ? edge : middle};
    revolve(builder, rings, 2, (revolution){.sides = sides, .disc_radius = rim.x});
}

mesh *shape_frustum(frustum_shape shape, report *report) {
    if (!revolve_check_sides(shape.sides, report)) return NULL;
    revolve_ring rings[2 * (RIM_STEPS + 1) + 2], bottom[RIM_STEPS + 1];
    int count = rim_rings(&shape, 1, rings), bottom_count = rim_rings(&shape, -1, bottom);
    // Normals interpolate badly over long triangles that meet at a tip, so rings crowd toward it.
    if (!shape.faceted && (shape.radius == 0 || shape.top_radius == 0)) {
        revolve_ring upper = rings[count - 1];
        for (int i = 0; i < 2; i++) {
            float fraction = shape.top_radius == 0 ? (i ? 0.35f : 0.1f) : (i ? 0.9f : 0.65f);
            rings[count++] =
                side_ring(&shape, add2(upper.at, scale2(sub2(bottom->at, upper.at), fraction)), upper.normal);
        }
    }
    for (int i = 0; i < bottom_count; i++) rings[count++] = bottom[i];
    mesh_builder builder = {0};
    revolve(&builder, rings, count, (revolution){.sides = shape.sides, .faceted = shape.faceted});
    add_cap(&builder, rings[0].at, 1, shape.sides);
    add_cap(&builder, rings[count - 1].at, -1, shape.sides);
    return builder_finish(&builder, report);
}
