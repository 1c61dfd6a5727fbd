// Stands in for embree.c in a build with DIORAMA_EMBREE off. No BVH is ever made, so nothing else is called.
#include "device/rays/embree.h"

#pragma GCC diagnostic ignored "-Wunused-parameter"
// NOLINTBEGIN(misc-unused-parameters)

embree *embree_create(report *report) {
    report_error(report, "the quality `photo` needs Embree, and this build was made without it");
    return NULL;
}

void embree_destroy(embree *bvh) {}
void embree_add_mesh(embree *bvh, const embree_mesh *mesh) {}
size_t embree_add_shape(embree *bvh, const embree_mesh *mesh) { return 0; }
void embree_add_copy(embree *bvh, size_t shape, const float4 rows[3]) {}
bool embree_build(embree *bvh, report *report) { return false; }
bool embree_intersect(const embree *bvh, const ray *ray, embree_filter filter, embree_hit *hit) { return false; }
bool embree_is_blocked(const embree *bvh, const ray *ray, embree_filter filter) { return false; }

// NOLINTEND(misc-unused-parameters)
