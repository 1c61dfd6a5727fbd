#include "render/bounce/probe_visibility.h"

enum { BURIAL_RAYS = 32, MAX_CANDIDATES = 24 };

static void cast_rays(const static_scene *scene, float3 origin, const ray_set *rays, int first, int end,
                      wide_hit *hits) {
    for (int i = first; i < end; i++) hits[i] = wide_bvh_nearest(scene->bvh, origin, rays->directions[i], INFINITY);
}

// Returns whether it is inside something, and then the shortest way out in `exit`. The back of a lone one-sided wall
// is no inside: from there both the sky and other things' fronts are seen.
static bool is_inside(const static_scene *scene, const ray_set *rays, const wide_hit *hits, float4 *exit) {
    int backs = 0, terrain_backs = 0, misses = 0;
    exit->w = INFINITY;
    for (int i = 0; i < BURIAL_RAYS; i++) {
        misses += hits[i].distance == INFINITY;
        if (hits[i].distance == INFINITY) continue;
        const static_triangle *met = &scene->triangles.items[hits[i].triangle];
        const float depth = dot3(met->normal, rays->directions[i]) * hits[i].distance;
        if (depth <= 0 || met->kind == TRIANGLE_SHEET || met->kind == TRIANGLE_FOLIAGE) continue;
        backs++;
        terrain_backs += met->kind == TRIANGLE_TERRAIN;
        if (depth < exit->w) *exit = with_w(met->normal, depth);
    }
    const int fronts = BURIAL_RAYS - backs - misses;
    return terrain_backs > BURIAL_RAYS / 8 || (backs > BURIAL_RAYS / 4 && (misses < 2 || fronts < 3));
}

// A probe that is all but on a sheet would count for both of its sides.
static void step_off_sheet(irradiance_probe *probe, const static_scene *scene, const ray_set *rays, wide_hit *hits) {
    const float clearance = 0.12f * probe->cell_size;
    int nearest = 0;
    for (int i = 1; i < BURIAL_RAYS; i++)
        if (hits[i].distance < hits[nearest].distance) nearest = i;
    if (hits[nearest].distance > clearance) return;
    const static_triangle *met = &scene->triangles.items[hits[nearest].triangle];
    const float depth = dot3(met->normal, rays->directions[nearest]) * hits[nearest].distance;
    const float3 away = scale3(met->normal, depth > 0 ? -1 : 1);
    if (met->kind != TRIANGLE_SHEET ||
        wide_bvh_nearest(scene->bvh, probe->position, away, clearance).distance < INFINITY)
        return;
    probe->position = add_scaled3(probe->position, away, clearance - fabsf(depth));
    cast_rays(scene, probe->position, rays, 0, BURIAL_RAYS, hits);
}

static bool dig_out(irradiance_probe *probe, const static_scene *scene, const ray_set *rays, wide_hit *hits) {
    const float max_depth = 0.45f * probe->cell_size, clearance = 0.04f * probe->cell_size;
    float4 exit = {0};
    cast_rays(scene, probe->position, rays, 0, BURIAL_RAYS, hits);
    if (!is_inside(scene, rays, hits, &exit)) return true;
    if (exit.w > max_depth) return false;
    probe->position = add_scaled3(probe->position, exit.xyz, exit.w + clearance);
    cast_rays(scene, probe->position, rays, 0, BURIAL_RAYS, hits);
    return !is_inside(scene, rays, hits, &exit);
}

/// The plane of a triangle that one of the rays hit.
typedef struct wall {
    int ray;
    float3 normal; ///< Toward the probe.
    float distance;
    float crossings[PROBE_FIRST_RAYS]; ///< How far each ray goes to meet it, in cells, cubed.
} wall;

/// Distances are in cells and cubed, so that their differences are the volumes between them.
typedef struct plane_search {
    float hits[PROBE_FIRST_RAYS];
    float limits[PROBE_FIRST_RAYS];   ///< Where each ray leaves the region so far.
    float severity[PROBE_FIRST_RAYS]; ///< How much it matters to light what lies behind the hit.
    wall walls[MAX_CANDIDATES];
    int wall_count;
} plane_search;

static float cube(float x) { return x * x * x; }

// A probe has weight for one cell each way. The margin lets rays find a corner that only just pokes in.
static float reach_along(const irradiance_probe *probe, float3 direction) {
    const float3 offset = scale3(sub3(probe->position, probe->node), 1 / probe->cell_size);
    float reach = INFINITY;
    for (int axis = 0; axis < 3; axis++)
        reach = minf(reach, (copysignf(1.25f, direction.at[axis]) - offset.at[axis]) / direction.at[axis]);
    return reach;
}

static void add_wall(plane_search *search, const ray_set *rays, int ray, float3 normal, float hit) {
    const float cosine = dot3(normal, rays->directions[ray]), distance = fabsf(cosine) * hit;
    if (cosine > 0) normal = scale3(normal, -1);
    for (const wall *known = search->walls; known < search->walls + search->wall_count; known++)
        if (dot3(known->normal, normal) > 0.97f && fabsf(known->distance - distance) < 0.02f) return;
    wall *made = &search->walls[search->wall_count++];
    made->ray = ray;
    made->normal = normal;
    made->distance = distance;
    for (int i = 0; i < PROBE_FIRST_RAYS; i++)
        made->crossings[i] = cube(minf((distance + 1e-6f) / maxf(-dot3(normal, rays->directions[i]), 1e-9f), 100));
}

// Light through a broad wall is far worse than a probe that is kept from a place that it sees: others will see it too.
static void list_walls(plane_search *search, const irradiance_probe *probe, const static_scene *scene,
                       const ray_set *rays, const wide_hit *hits) {
    const float broad_severity = 30;
    search->wall_count = 0;
    for (int i = 0; i < PROBE_FIRST_RAYS; i++) {
        const float hit = hits[i].distance / probe->cell_size;
        search->limits[i] = cube(reach_along(probe, rays->directions[i]));
        search->hits[i] = search->limits[i];
        search->severity[i] = 0;
        if (cube(hit) >= search->limits[i]) continue;
        const static_triangle *met = &scene->triangles.items[hits[i].triangle];
        if (met->kind == TRIANGLE_FOLIAGE || met->kind == TRIANGLE_TERRAIN) continue;
        search->hits[i] = cube(hit);
        search->severity[i] = met->breadth > 0.5f * probe->cell_size ? broad_severity : 1;
        if (search->wall_count < MAX_CANDIDATES) add_wall(search, rays, i, met->normal, hit);
    }
}

static bool lies_on(const plane_search *search, const wall *wall, int ray) {
    return fabsf(wall->crossings[ray] - search->hits[ray]) < 0.05f * search->hits[ray];
}

// The hidden volume that a cut takes from the region, less the visible volume that goes with it.
static float cut_value(const plane_search *search, const wall *wall) {
    float value = 0;
    for (int i = 0; i < PROBE_FIRST_RAYS; i++) {
        const float cut = wall->crossings[i], hit = search->hits[i], limit = search->limits[i];
        value += (lies_on(search, wall, i) ? search->severity[i] : 1) * maxf(limit - maxf(hit, cut), 0) -
                 0.7f * maxf(minf(hit, limit) - cut, 0);
    }
    return value;
}

// Of the solid behind a ray's hit. A sheet has none.
static float thickness_at(const irradiance_probe *probe, const static_scene *scene, float3 direction, wide_hit hit,
                          float3 inward) {
    if (dot3(scene->triangles.items[hit.triangle].normal, inward) > 0) return 0;
    const float3 point = add_scaled3(probe->position, direction, hit.distance);
    const wide_hit far =
        wide_bvh_nearest(scene->bvh, add_scaled3(point, inward, 1e-3f * probe->cell_size), inward, INFINITY);
    if (far.distance == INFINITY) return 0;
    const static_triangle *back = &scene->triangles.items[far.triangle];
    return back->kind == TRIANGLE_SOLID && dot3(back->normal, inward) > 0 ? far.distance : 0;
}

// How far behind a plane the probe sees its surface curve away.
static float sag_behind(const irradiance_probe *probe, const static_scene *scene, const ray_set *rays,
                        const wide_hit *hits, const plane_search *search, const wall *wall) {
    const float min_alignment = search->severity[wall->ray] > 1 ? 0.85f : 0.5f;
    float sag = 0;
    for (int ray = 0; ray < PROBE_FIRST_RAYS; ray++) {
        if (search->severity[ray] == 0) continue;
        const float alignment = fabsf(dot3(scene->triangles.items[hits[ray].triangle].normal, wall->normal));
        const float depth = -dot3(wall->normal, rays->directions[ray]) * hits[ray].distance;
        if (alignment > min_alignment && alignment < 0.9995f)
            sag = maxf(sag, depth - wall->distance * probe->cell_size);
    }
    // It goes on curving past the probe's horizon.
    return sag > 0 ? clampf(2 * sag, 0.15f * probe->cell_size, 0.3f * probe->cell_size) : 0;
}

// Light fades through a wall's thickness, and not at its face, so that a round thing is not cut off by its tangents.
// Several places are tried, since one may be the edge of a floor, which is as thick as the room is wide.
static float4 fading_plane(const irradiance_probe *probe, const static_scene *scene, const ray_set *rays,
                           const wide_hit *hits, const plane_search *search, const wall *wall) {
    enum { PLACES = 6 };
    const float size = probe->cell_size;
    float thickness = (search->severity[wall->ray] > 1 ? 0.25f : 0.5f) * size;
    for (int ray = wall->ray, tried = 0; ray < PROBE_FIRST_RAYS && tried < PLACES; ray++) {
        if (search->severity[ray] == 0 || (ray != wall->ray && !lies_on(search, wall, ray))) continue;
        thickness =
            minf(thickness, thickness_at(probe, scene, rays->directions[ray], hits[ray], scale3(wall->normal, -1)));
        tried++;
    }
    const float sag = thickness == 0 ? sag_behind(probe, scene, rays, hits, search, wall) : 0;
    const float depth = maxf(0.7f * thickness, sag), ramp = depth + 0.005f * size;
    return scale4(with_w(wall->normal, depth + wall->distance * size - dot3(wall->normal, probe->position)), 1 / ramp);
}

// Returns whether any is a broad wall's.
static bool fit_planes(irradiance_probe *probe, const static_scene *scene, const ray_set *rays, const wide_hit *hits) {
    plane_search search;
    list_walls(&search, probe, scene, rays, hits);
    bool has_broad = false;
    while (probe->plane_count < PROBE_MAX_PLANES) {
        const wall *best = NULL;
        float best_value = 0.05f; // Less is rounding.
        for (const wall *each = search.walls; each < search.walls + search.wall_count; each++) {
            const float value = cut_value(&search, each);
            if (value <= best_value) continue;
            best = each;
            best_value = value;
        }
        if (!best) break;
        has_broad |= search.severity[best->ray] > 1;
        for (int i = 0; i < PROBE_FIRST_RAYS; i++) search.limits[i] = minf(search.limits[i], best->crossings[i]);
        probe->planes[probe->plane_count++] = fading_plane(probe, scene, rays, hits, &search, best);
    }
    return has_broad;
}

float probe_find_visibility(irradiance_probe *probe, const static_scene *scene, const ray_set *rays,
                            wide_hit hits[PROBE_FIRST_RAYS]) {
    probe->is_buried = !dig_out(probe, scene, rays, hits);
    if (probe->is_buried) return 0;
    step_off_sheet(probe, scene, rays, hits);
    cast_rays(scene, probe->position, rays, BURIAL_RAYS, PROBE_FIRST_RAYS, hits);
    const bool is_walled_in = fit_planes(probe, scene, rays, hits);
    float enclosure = 0;
    for (int i = 0; i < PROBE_FIRST_RAYS; i++)
        if (hits[i].distance < INFINITY && scene->triangles.items[hits[i].triangle].kind != TRIANGLE_FOLIAGE)
            enclosure += 1.0f / PROBE_FIRST_RAYS;
    // Small facets, such as tiles, cut off one another. Beyond a broad wall, it is safer to guess the light indoors.
    probe->min_weight = 1e-9f + 1e-5f * (is_walled_in ? square(square(square(enclosure))) : 1);
    return enclosure;
}
