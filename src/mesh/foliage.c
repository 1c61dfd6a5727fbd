#include "mesh/foliage.h"

size_t foliage_index_count(const mesh *foliage, float fraction) {
    size_t low = 0, high = mesh_triangle_count(foliage);
    while (low < high) {
        const size_t middle = (low + high) / 2;
        const float w = foliage->anchors[foliage->indices[3 * middle]].w;
        if (w - floorf(w) < fraction)
            low = middle + 1;
        else
            high = middle;
    }
    return 3 * low;
}
