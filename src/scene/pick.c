#include "scene/pick.h"

typedef struct pick_ray {
    float3 origin, direction;
} pick_ray;

// Distances along the ray stay the same, since its direction is not normalised.
static pick_ray ray_into(const matrix *space, pick_ray ray) {
    matrix inverse = matrix_inverse(space);
    return (pick_ray){transform_point(&inverse, ray.origin), transform_direction(&inverse, ray.direction)};
}

static bool meets_box(pick_ray ray, box3 box, float far) {
    float near = 0;
    const float margin = 1e-4f; // Gives a flat box some thickness.
    box = box_grow(box, margin * box_radius(box));
    for (int i = 0; i < 3; i++) {
        float a = (box.min.at[i] - ray.origin.at[i]) / ray.direction.at[i];
        float b = (box.max.at[i] - ray.origin.at[i]) / ray.direction.at[i];
        near = fmaxf(near, minf(a, b));
        far = fminf(far, maxf(a, b));
    }
    return near <= far;
}

// Möller and Trumbore's test, a little generous so that no ray slips through a shared edge.
static void try_triangle(pick_ray ray, float3 a, float3 b, float3 c, pick_hit *nearest) {
    const float slack = 1e-5f;
    float3 side = sub3(b, a), other = sub3(c, a), from = sub3(ray.origin, a);
    float3 p = cross3(ray.direction, other), q = cross3(from, side);
    float scale = 1 / dot3(side, p), u = dot3(from, p) * scale, v = dot3(ray.direction, q) * scale;
    float distance = dot3(other, q) * scale;
    if (!(u >= -slack && v >= -slack && u + v <= 1 + slack && distance > 0 && distance < nearest->distance)) return;
    nearest->distance = distance;
    nearest->normal = cross3(side, other);
}

static void keep_nearer(pick_hit found, const matrix *space, pick_hit *nearest) {
    if (found.distance >= nearest->distance) return;
    matrix for_normals = matrix_for_normals(space);
    found.normal = normalize3(transform_direction(&for_normals, found.normal));
    *nearest = found;
}

static void try_mesh(pick_ray ray, const mesh *geometry, const matrix *space, uint32_t id, pick_hit *nearest) {
    pick_hit found = {.id = id, .distance = nearest->distance};
    ray = ray_into(space, ray);
    const float3 *at = geometry->positions;
    for (size_t i = 0; i < mesh_triangle_count(geometry); i++) {
        const uint32_t *corners = geometry->indices + 3 * i;
        try_triangle(ray, at[corners[0]], at[corners[1]], at[corners[2]], &found);
    }
    keep_nearer(found, space, nearest);
}

enum { BISECTIONS = 16 }; // They leave less error than a float has across a terrain.

// Steps half a cell at a time to where the ray changes sides, and then halves that step.
static void try_terrain(pick_ray ray, const frame_terrain *land, pick_hit *nearest) {
    const heightfield *field = land->field;
    float near = maxf(0, (box_distance(land->bounds, ray.origin)) / length3(ray.direction));
    float far = near + 2 * box_radius(land->bounds) / length3(ray.direction);
    ray = ray_into(&land->transform, ray);
    int steps = 4 * (field->columns + field->rows);
    float step = (far - near) / (float)steps, before = NAN;
    for (int i = -1; i <= steps + 1; i++) {
        float distance = maxf(0, near + step * (float)i);
        float3 at = add_scaled3(ray.origin, ray.direction, distance);
        bool over = fabsf(at.x) <= field->size.x / 2 && fabsf(at.z) <= field->size.y / 2;
        float clearance = over ? at.y - heightfield_height(field, f2(at.x, at.z)) : NAN;
        if (!(clearance * before <= 0)) {
            before = clearance;
            continue;
        }
        for (int halving = 0; halving < BISECTIONS; halving++) {
            step /= 2;
            distance += clearance * before <= 0 ? -step : step;
            at = add_scaled3(ray.origin, ray.direction, distance);
            clearance = at.y - heightfield_height(field, f2(at.x, at.z));
        }
        keep_nearer((pick_hit){land->id, distance, heightfield_normal(field, f2(at.x, at.z))}, &land->transform,
                    nearest);
        return;
    }
}

bool frame_pick(const frame *frame, float3 origin, float3 direction, pick_hit *hit) {
    const pick_ray ray = {origin, direction};
    *hit = (pick_hit){.distance = INFINITY};
    EACH(land, frame->terrains)
        if (meets_box(ray, land->bounds, hit->distance)) try_terrain(ray, land, hit);
    EACH(sheet, frame->waters) {
        float distance = (sheet->transform.column[3].y - origin.y) / direction.y;
        if (!sheet->sea)
            try_mesh(ray, sheet->mesh, &sheet->transform, sheet->id, hit);
        else if (distance > 0 && distance < hit->distance)
            *hit = (pick_hit){sheet->id, distance, f3(0, 1, 0)};
    }
    EACH(mirror, frame->mirrors) try_mesh(ray, mirror->mesh, &mirror->transform, mirror->id, hit);
    EACH(item, frame->items)
        if (meets_box(ray, item->bounds, hit->distance)) try_mesh(ray, item->mesh, &item->transform, item->id, hit);
    if (dot3(hit->normal, direction) > 0) hit->normal = scale3(hit->normal, -1);
    return hit->id != 0;
}

box3 object_visible_bounds(const scene *scene, const object *self) {
    // An object's descendants follow it without a gap.
    uint32_t first = self->id, last = first;
    while (last < scene->objects.count && scene->objects.items[last]->parent &&
           scene->objects.items[last]->parent->id >= first)
        last++;
    box3 bounds = box_empty();
#define ADD_BOUNDS(entry, box) \
    if ((entry)->id >= first && (entry)->id <= last) bounds = box_union(bounds, box)
    EACH(item, scene->frame.items) ADD_BOUNDS(item, item->bounds);
    EACH(land, scene->frame.terrains) ADD_BOUNDS(land, land->bounds);
    EACH(mirror, scene->frame.mirrors) ADD_BOUNDS(mirror, box_transform(mirror->mesh->bounds, &mirror->transform));
    EACH(sheet, scene->frame.waters)
        if (!sheet->sea) ADD_BOUNDS(sheet, box_transform(sheet->mesh->bounds, &sheet->transform));
    return bounds;
}

// In a path a name comes before an index, so where something is named "2", the index 2 is written "02".
static char *index_step(const scene *scene, size_t index) {
    for (int digits = 1;; digits++) {
        char *step = format_text("%0*zu", digits, index);
        if (!scene_find(scene, step)) return step;
        free(step);
    }
}

char *object_path(const scene *scene, const object *self) {
    if (object_in_part(self)) return NULL;
    char *step = index_step(scene, self->sibling_index);
    char *outer = self->parent ? object_path(scene, self->parent) : NULL;
    char *path = outer ? format_text("%s.children.%s", outer, step) : format_text("objects.%s", step);
    free(outer);
    free(step);
    return path;
}
