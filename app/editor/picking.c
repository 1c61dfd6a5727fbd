#include "editor/picking.h"

/// Finding one object's bounds goes through the whole frame, so in a larger scene objects count by their origins.
enum { MAX_MEASURED = 10000 };

bool has_marker(const outline_node *node) {
    return is_among(node->type, "sun point_light spot_light probe sound particles swarm");
}

ray light_axis(workspace *work, unsigned id) {
    const mat4s placed = world_matrix(work, id);
    return (ray){glms_vec3(placed.col[3]),
                 glms_vec3_normalize(glms_mat4_mulv3(placed, vector_of(work, id, "direction"), 0))};
}

unsigned pick_at(workspace *work, const lens *view, vec2s pixel) {
    const ray line = lens_ray(view, pixel);
    dio_hit hit;
    if (!dio_scene_raycast(work->scene, line.origin.raw, line.direction.raw, &hit)) return 0;
    const outline *tree = workspace_outline(work);
    const unsigned includer = outline_includer(tree, hit.id);
    return outline_includer(tree, work->selected.active) == includer ? hit.id : includer;
}

// Twice the box's size leaves out the ground that the things in it stand on.
static bool is_caught(const lens *view, const vec3s bounds[2], pixel_box box) {
    vec2s centre, corner;
    if (!lens_project(view, glms_vec3_center(bounds[0], bounds[1]), &centre) || !box_holds(box, centre)) return false;
    const vec2s size = glms_vec2_sub(box.max, box.min);
    const pixel_box room = {glms_vec2_sub(centre, size), glms_vec2_add(centre, size)};
    for (int i = 0; i < 8; i++)
        if (!lens_project(view, (vec3s){{bounds[i & 1].x, bounds[i >> 1 & 1].y, bounds[i >> 2].z}}, &corner) ||
            !box_holds(room, corner))
            return false;
    return true;
}

void pick_within(workspace *work, const lens *view, pixel_box box) {
    const outline *tree = workspace_outline(work);
    for (unsigned id = 1; id < tree->count; id++) {
        const outline_node *node = outline_at(tree, id);
        const bool only_holds = node->end > id + 1 && !node->includes_part && strcmp(node->type, "group") == 0;
        if (node->in_part || !node->visible || only_holds) continue;
        const vec3s origin = glms_vec3(world_matrix(work, id).col[3]);
        vec3s bounds[2] = {origin, origin};
        const bool is_point = has_marker(node) || tree->count > MAX_MEASURED;
        if ((is_point || dio_scene_object_bounds(work->scene, id, bounds[0].raw, bounds[1].raw)) &&
            is_caught(view, bounds, box))
            selection_add(&work->selected, id);
    }
}
