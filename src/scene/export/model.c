// From a frame to the plain parts that the writers take.
#include "scene/export/export.h"

#include "base/hash.h"
#include "scene/camera/control.h"
#include "scene/export/convert.h"
#include <assert.h>

typedef struct exporter {
    const scene *scene;
    report *report;
    assets made; ///< What was converted, so that whatever the scene shares stays shared.
    written_model model;
} exporter;

static uint64_t key_of(const char *purpose, const void *source) {
    return hash_mix(hash_text(0, purpose), (uintptr_t)source);
}

static void destroy_material(void *surface) {
    material_release(surface);
    free(surface);
}

static material *keep_material(exporter *state, uint64_t key, material surface) {
    return assets_add(&state->made, key, copy_bytes(&surface, sizeof surface), destroy_material);
}

// A procedural texture's picture stands for both a normal map and a roughness map.
static bool unpack_surface(exporter *state, material *plain) {
    material_map packed = plain->maps[MAP_SURFACE];
    if (!plain->maps[MAP_ROUGHNESS].image) {
        plain->maps[MAP_ROUGHNESS] = packed;
        plain->maps[MAP_ROUGHNESS].channel = 2;
        image_retain(packed.image);
    }
    if (plain->maps[MAP_NORMAL].image) return true;
    uint64_t key = key_of("normals", packed.image);
    image *normals = assets_find(&state->made, key);
    if (!normals) normals = assets_add_image(&state->made, key, export_normal_map(packed.image, state->report));
    plain->maps[MAP_NORMAL] = packed;
    plain->maps[MAP_NORMAL].image = image_retain(normals);
    return normals != NULL;
}

static const material *plain_material(exporter *state, const material *source) {
    if (!source->maps[MAP_SURFACE].image && source->triplanar == 0) return source;
    uint64_t key = key_of("material", source);
    material *plain = assets_find(&state->made, key);
    if (plain) return plain;
    plain = keep_material(state, key, material_copy(source));
    for (int role = 0; source->triplanar > 0 && role < MAP_COUNT;
         role++) { // Projected maps have no placing of their own.
        plain->maps[role].offset = f2(0, 0);
        plain->maps[role].scale = f2(1, 1);
    }
    return !source->maps[MAP_SURFACE].image || unpack_surface(state, plain) ? plain : NULL;
}

static unsigned uvs_needed(const material *surface) {
    unsigned needed = 0;
    for (int role = 0; role < MAP_COUNT; role++)
        if (surface->maps[role].image) needed |= MESH_UVS | (surface->maps[role].uv_set ? MESH_SECOND_UVS : 0);
    return needed;
}

static const mesh *plain_mesh(exporter *state, const frame_item *item) {
    const material *surface = item->material;
    unsigned missing = uvs_needed(surface) & ~mesh_attributes(item->mesh);
    bool projected = surface->triplanar > 0 && uvs_needed(surface);
    if (!projected && !missing && !surface->flat_shaded) return item->mesh;

    uint64_t key = hash_mix(key_of("mesh", item->mesh), 2u * missing + surface->flat_shaded);
    float3 scale = {0};
    for (int axis = 0; projected && axis < 3; axis++) {
        scale.at[axis] = length3(item->transform.column[axis].xyz);
        // Copies of nearly one size, as a scatter makes, share their uvs and so their mesh.
        float size_class = roundf(3 * log2f(scale.at[axis])) + 0.0f;
        key = hash_mix(HASH_VALUE(HASH_VALUE(key, size_class), surface->triplanar), (uint64_t)surface->grain);
    }
    mesh *made = assets_find(&state->made, key);
    if (made) return made;
    made =
        projected ? export_projected(item->mesh, surface, scale, state->report) : mesh_copy(item->mesh, state->report);
    if (!assets_add_mesh(&state->made, key, made) || !mesh_add_attributes(made, missing, state->report)) return NULL;
    if (surface->flat_shaded) { // Both formats shade flat without normals.
        free(made->normals);
        made->normals = NULL;
    }
    return made;
}

static bool add_part(exporter *state, const mesh *geometry, const material *surface, const matrix *transform,
                     uint32_t id) {
    if (!geometry || !surface) return false;
    assert(id >= 1 && id <= state->scene->objects.count);
    const object *owner = state->scene->objects.items[id - 1];
    const char *name = owner->values.name && *owner->values.name ? owner->values.name : owner->type->name;
    const float farthest = 1e30f; // Readers add coordinates together, which must not overflow.
    const box3 placed = box_transform(geometry->bounds, transform);
    if (!(max_component3(add3(abs3(placed.min), abs3(placed.max))) < farthest))
        return FAIL(state->report, "%s: its coordinates are too large to write", name);
    PUSH(state->model.parts, (written_part){geometry, surface, *transform, name});
    return true;
}

static bool add_terrain(exporter *state, const frame_terrain *land) {
    uint64_t mesh_key = key_of("terrain", land->field), material_key = key_of("layers", land->layers);
    mesh *geometry = assets_find(&state->made, mesh_key);
    if (!geometry) geometry = assets_add_mesh(&state->made, mesh_key, export_terrain_mesh(land->field, state->report));
    material *surface = assets_find(&state->made, material_key);
    if (!surface) {
        surface = keep_material(state, material_key, material_default());
        surface->roughness = export_terrain_roughness(land);
        surface->specular = land->material->specular;
        material_map *colors = &surface->maps[MAP_BASE_COLOR];
        colors->wrap[0] = colors->wrap[1] = WRAP_CLAMP;
        colors->image = export_terrain_colors(land, state->scene->workers, state->report);
        if (!colors->image) return false;
    }
    frame_item item = {.mesh = geometry, .material = surface};
    surface->flat_shaded = land->material->flat_shaded;
    return geometry && add_part(state, plain_mesh(state, &item), surface, &land->transform, land->id);
}

static const material *shared_material(exporter *state, material surface) {
    uint64_t key = material_hash(&surface);
    const material *known = assets_find(&state->made, key);
    return known ? known : keep_material(state, key, surface);
}

static bool add_mirror(exporter *state, const frame_mirror *mirror) {
    material polished = material_default();
    polished.base_color = mirror->tint;
    polished.metallic = 1;
    polished.roughness = 0;
    return add_part(state, mirror->mesh, shared_material(state, polished), &mirror->transform, mirror->id);
}

static bool add_water(exporter *state, const frame_water *water) {
    if (!water->mesh) return true; // An ocean has no end.
    material clear = material_default();
    clear.base_color = water->material.color;
    clear.roughness = water->material.roughness;
    clear.ior = 1.33f;
    clear.opacity = 0.8f;
    clear.alpha_mode = ALPHA_BLEND;
    clear.double_sided = true;
    return add_part(state, water->mesh, shared_material(state, clear), &water->transform, water->id);
}

// The renderer fits the planes that a scene leaves open to each picture, but a file must state them.
static camera camera_with_planes(const scene *scene) {
    camera view = scene_camera(scene, DEFAULT_ASPECT);
    box3 bounds = scene->frame.bounds;
    float range =
        box_is_empty(bounds) ? 0 : distance3(view.pose.column[3].xyz, box_center(bounds)) + box_radius(bounds);
    const float fallback_range = 1000, depth_ratio = 5000; // Of far to near, which a 24-bit depth buffer resolves.
    if (!(range > 0 && isfinite(range))) range = fallback_range;
    if (view.far == 0 && view.orthographic > 0) view.far = 2 * maxf(range, view.near);
    if (view.near == 0) view.near = (view.far > 0 ? minf(view.far, range) : range) / depth_ratio;
    return view;
}

bool export_model(const scene *scene, bool (*write)(const written_model *, const char *, const loader *),
                  const char *path, report *report) {
    const frame *frame = &scene->frame;
    exporter state = {scene, report, .model.camera = camera_with_planes(scene)};
    bool ok = true;
    EACH(item, frame->items)
        if (ok && item->mesh->index_count > 0)
            ok = add_part(&state, plain_mesh(&state, item), plain_material(&state, item->material), &item->transform,
                          item->id);
    EACH(land, frame->terrains) ok = ok && add_terrain(&state, land);
    EACH(mirror, frame->mirrors) ok = ok && add_mirror(&state, mirror);
    EACH(water, frame->waters) ok = ok && add_water(&state, water);
    EACH(sun, frame->suns) PUSH(state.model.lights, *sun);
    EACH(lamp, frame->lamps) PUSH(state.model.lights, *lamp);
    ok = (ok || FAIL_WITHIN(report, "%s", path)) &&
         write(&state.model, path, &(loader){report, scene->workers, scene->files});
    free(state.model.parts.items);
    free(state.model.lights.items);
    assets_free(&state.made);
    return ok;
}
