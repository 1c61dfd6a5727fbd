#include "render/photo/traced_scene.h"

#include "render/draw/culling.h"
#include "render/draw/submit.h"
#include "render/surfaces/grass.h"
#include "render/surfaces/material.h"
#include "render/surfaces/mirror.h"
#include "render/surfaces/terrain.h"

enum { MAX_LENSES = 256 }; // The nearest. The rest let light straight through.

// The wind moves a plant by about a fiftieth of its radius, so one that is smaller than this is traced at rest.
static const float MIN_SWAYING_PIXELS = 40;

static view all_round(const view *camera) {
    view round = *camera;
    memset(round.planes, 0, sizeof round.planes);
    return round;
}

static bool is_seen_to_sway(const frame *frame, const frame_item *item, const view *view) {
    return item->mesh->sway && !frame->calm && length2(frame->wind) > 0 && view_sees(view, item->bounds) &&
           box_radius(item->bounds) > MIN_SWAYING_PIXELS * view_pixel_size(view, box_distance(item->bounds, view->eye));
}

// Copies of a mesh at rest share one BVH, so they need no LOD.
static void add_items(draw_list *list, const frame *frame, const view *camera) {
    view whole = all_round(camera), swaying = *camera;
    whole.lod_error = 0;
    whole.foliage_detail = INFINITY;
    swaying.foliage_detail *= 2;
    EACH(item, frame->items) {
        if (mesh_triangle_count(item->mesh) == 0) continue;
        const bool sways = is_seen_to_sway(frame, item, camera);
        const size_t before = list->draws.count;
        cull_item(list, item, sways ? &swaying : &whole);
        if (list->draws.count == before) continue;
        list->draws.items[before].is_rigid = !sways;
        list->draws.items[before].passes_light = !item->casts_shadow;
    }
}

static void add_landscape(traced_scene *scene, const draw_context *context, ocean_cache *oceans, const view *camera) {
    const frame *frame = context->frame;
    draw_list *list = &scene->list;
    const view round = all_round(camera);
    // An orthographic view has the same detail at any distance, so it must end somewhere.
    const view *endless = camera->orthographic ? camera : &round;
    EACH(terrain, frame->terrains) {
        const size_t before = list->draws.count;
        terrain_add_draws(list, terrain, &round);
        for (size_t i = before; i < list->draws.count; i++) list->draws.items[i].passes_light = !terrain->casts_shadow;
    }
    EACH(grass, frame->grasses) grass_add_draws(list, grass, frame->mirrors.count > 0 ? endless : camera);
    reflectors_collect(&scene->reflectors, list, context, oceans, endless);
}

static traced_surface surface_of(const draw *item) {
    traced_surface surface = {.triangle_count = (uint32_t)(draw_index_count(item) / 3),
                              .is_mirror = item->kind == &mirror_surface,
                              .emits_behind = item->double_sided};
    surface.is_water = surface.has_layers = surface.is_solid = item->stage == STAGE_WATER;
    if (item->kind != &material_surface && item->kind != &grass_surface) return surface;
    const material *material = surface.material = item->surface;
    surface.has_layers = material_has_layers(material) && !material->unlit;
    surface.is_solid = material->transmission > 0 && material->thickness > 0;
    surface.is_sheer = material->foliage || material->translucency > 0;
    surface.is_smooth = item->mesh->normals && !material->flat_shaded && !surface.is_sheer &&
                        !material->maps[MAP_NORMAL].image && !material->maps[MAP_SURFACE].image;
    return surface;
}

// Water's own shader dims the light that reaches its bed.
static ray_pipeline pipeline_of(const draw *item, const traced_surface *surface) {
    const material *material = surface->material;
    const bool is_clear = material && (material->transmission > 0 || material->alpha_mode == ALPHA_BLEND);
    unsigned light = RAY_BOUNCED | (is_clear ? RAY_TINT : RAY_SHADOW);
    if (item->passes_light) light = material && max_component3(material->emissive) > 0 ? RAY_BOUNCED : 0;
    if (surface->is_water) return (ray_pipeline){RAY_SEEING | RAY_BOUNCED, RAY_SEEING, .clockwise = item->mirrored};
    return (ray_pipeline){RAY_SEEING | light, (item->double_sided || surface->is_solid ? RAY_SEEING : 0) | light,
                          item->mirrored, .is_rigid = item->is_rigid};
}

// A pane hardly bends light, and a shadow ray tells what gets through it with less noise.
static bool is_lens(const draw *item, const traced_surface *surface) {
    const float max_pane_thickness = 0.12f;
    if (!surface->is_solid || surface->is_water || item->passes_light || surface->material->ior <= 1) return false;
    float3 size = box_size(item->mesh->bounds);
    for (int axis = 0; axis < 3; axis++) size.at[axis] *= length3(item->transform.column[axis].xyz);
    const float least = minf(size.x, minf(size.y, size.z));
    return least > max_pane_thickness * (size.x + size.y + size.z - least - max_component3(size));
}

static void submit_rays(traced_scene *scene, const surface_context *context) {
    const draw *first = scene->list.draws.items, *end = first + scene->list.draws.count;
    ARRAY(instance_data) instances = {0};
    for (const draw *item = first, *next = first; item < end; item = next) {
        instances.count = 0;
        do PUSH(instances, draw_instance_data(next++, context->view->eye));
        while (next < end && draws_batch(item, next) && item->is_rigid == next->is_rigid &&
               item->passes_light == next->passes_light);
        traced_surface surface = surface_of(item);
        if (surface.triangle_count == 0) continue;
        geometry geometry = upload_mesh(context->draw->uploads, item->mesh, item->lod);
        geometry.index_count = draw_index_count(item);
        geometry.instances = instances.items;
        geometry.instance_count = instances.count;
        ray_pipeline pipeline = pipeline_of(item, &surface);
        pipeline.alpha_test = item->kind->use_shader(context, item);
        ray_scene_draw(scene->rays, &pipeline, &geometry);
        for (const draw *each = item; each < next; each++) {
            surface.bounds = each->bounds;
            surface.is_lens = scene->lens_count < MAX_LENSES && is_lens(each, &surface);
            scene->lens_count += surface.is_lens;
            PUSH(scene->surfaces, surface);
        }
        scene->has_layers |= surface.has_layers;
        context->draw->statistics->triangles += surface.triangle_count * instances.count;
    }
    free(instances.items);
}

bool traced_scene_build(traced_scene *scene, const draw_context *context, ocean_cache *oceans, const view *view,
                        report *report) {
    scene->rays = ray_scene_create(context->device, report);
    if (!scene->rays) return false;
    add_items(&scene->list, context->frame, view);
    add_landscape(scene, context, oceans, view);
    if (scene->list.draws.count > 0) {
        draw_list_sort(&scene->list);
        surface_context surfaces = surface_context_for(context, view, PASS_HIT);
        surfaces.view_inputs.projection = matrix_identity();
        submit_rays(scene, &surfaces);
    }
    return ray_scene_build(scene->rays, report);
}

void traced_scene_free(traced_scene *scene) {
    ray_scene_destroy(scene->rays);
    draw_list_free(&scene->list);
    free(scene->surfaces.items);
    free(scene->reflectors.items);
}
