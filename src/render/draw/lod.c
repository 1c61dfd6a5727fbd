#include "render/draw/lod.h"

#include "mesh/foliage.h"
#include "mesh/lod.h"
#include "mesh/lod_proxy.h"
#include "render/draw/foliage_lod.h"

enum { MIN_TRIANGLES = 16 };

// Simplifying is blind to normals, uvs and colours, so it is kept to triangles too small to show much of them. These
// are their largest areas in pixels, for each pixel of error.
static const float MAX_TRIANGLE_AREA = 50, MAX_COLORED_TRIANGLE_AREA = 4;
// A small object gets a tighter error, or its silhouette turns square.
static const float RADIUS_FRACTION = 0.04f, MIN_ERROR_PIXELS = 0.5f, MIN_ERROR_FRACTION = 0.35f;
// Below this roughness a surface has highlights, which show an error in its normals more.
static const float GLOSSY_ROUGHNESS = 0.5f, GLOSSY_SHADING_WEIGHT = 0.5f, MATTE_SHADING_WEIGHT = 0.1f;
// A tree leaves the corners of its box empty, and most of it lies well behind its nearest twig.
static const float CROWN_RADIUS_FRACTION = 0.4f;

enum { FOLLOWS_UVS = 1, GLOSSY = 2 };

unsigned lod_material_traits(const material *material) {
    bool mapped = material->anisotropy > 0;
    for (int role = 0; role < MAP_COUNT && material->triplanar == 0; role++)
        mapped |= material->maps[role].image != NULL;
    bool glossy = material->roughness < GLOSSY_ROUGHNESS || material->maps[MAP_ROUGHNESS].image;
    return (mapped ? FOLLOWS_UVS : 0) | (glossy ? GLOSSY : 0);
}

// `pixel_size` is in the mesh's units.
static void choose_mesh_lod(draw *made, const material *material, float pixel_size, float error_pixels) {
    size_t triangles = mesh_triangle_count(made->mesh);
    if (error_pixels == 0 || triangles <= MIN_TRIANGLES) return;
    const float radius = box_radius(made->mesh->bounds), pixels_covered = PI * square(radius / pixel_size);
    const float max_area = (made->mesh->colors ? MAX_COLORED_TRIANGLE_AREA : MAX_TRIANGLE_AREA) * error_pixels;
    const float min_error = maxf(MIN_ERROR_PIXELS, MIN_ERROR_FRACTION * error_pixels) * pixel_size;
    const float allowed = minf(error_pixels * pixel_size, maxf(RADIUS_FRACTION * radius, min_error));
    const unsigned traits = lod_material_traits(material);
    const bool glossy = traits & GLOSSY;
    mesh *source = made->mesh;
    if (!(traits & FOLLOWS_UVS)) {
        mesh *box = mesh_box_proxy(source, 0.5f * error_pixels * pixel_size);
        if (box) {
            made->mesh = box;
            return;
        }
        if (!glossy) source = mesh_seamless_proxy(source); // A highlight would show that maps change the LOD.
    }
    while (triangles > MIN_TRIANGLES && (float)triangles * max_area > pixels_covered) {
        const mesh_lod *next = mesh_lod_at(source, made->lod);
        float shading_weight = glossy ? GLOSSY_SHADING_WEIGHT : MATTE_SHADING_WEIGHT;
        if (!next || maxf(next->error, shading_weight * next->shading_error) > allowed) break;
        triangles = next->index_count / 3;
        made->mesh = source;
        made->lod++;
    }
}

void lod_select(draw *made, const frame_item *item, const view *view) {
    float distance = box_distance(item->bounds, view->eye), radius = box_radius(item->bounds);
    if (item->mesh->sway)
        distance = maxf(distance, distance3(box_center(item->bounds), view->eye) - CROWN_RADIUS_FRACTION * radius);
    const float scale = matrix_max_scale(&item->transform), pixel_size = view_pixel_size(view, distance);
    if (item->mesh->anchors) {
        size_t quads = item->mesh->index_count / 6;
        made->leaf_fraction = crown_leaf_fraction(item->leaf_size * scale / pixel_size, 2 * radius / pixel_size, quads,
                                                  view->foliage_detail);
        made->index_count = foliage_index_count(item->mesh, foliage_submitted_fraction(made->leaf_fraction));
    } else if (item->mesh->topology == MESH_POINTS) {
        made->point_size = item->point_size > 0 ? item->point_size : item->mesh->point_size * scale;
    } else if (item->lod_meshes) {
        for (const lod_mesh *next = item->lod_meshes; next->mesh && next->error * scale < view->lod_error * pixel_size;
             next++)
            made->mesh = next->mesh;
    } else if (!item->skips_lod) {
        choose_mesh_lod(made, item->material, pixel_size / scale, view->lod_error);
    }
}
