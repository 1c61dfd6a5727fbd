#include "device/cpu/clusters.h"

#include <string.h>

enum { SEGMENT_PRIMITIVES = 1 << 15, VERTEX_PADDING = 8, SLOT_CACHE_SIZE = 2048 };

/// A stretch of the buffer that one task cuts up.
typedef struct segment {
    const cpu_indices *whole;
    size_t first, count; ///< In primitives.
    ARRAY(cluster) clusters;
    void *memory; ///< Its clusters' vertices and corners.
} segment;

static size_t padded(size_t count) { return (count + VERTEX_PADDING - 1) / VERTEX_PADDING * VERTEX_PADDING; }

// A vertex is looked up in a cache that forgets. At worst it is then listed twice.
static cluster fill_cluster(const cpu_indices *whole, size_t first, size_t limit, uint32_t *vertices,
                            uint8_t (*corners)[3], uint8_t *slots) {
    const int per_primitive = corner_count(whole->primitive);
    const uint32_t *indices = whole->indices + first * per_primitive;
    unsigned count = 0, primitives = 0;
    for (; primitives < limit && primitives < CLUSTER_MAX_PRIMITIVES && count + 3 <= CLUSTER_MAX_VERTICES; primitives++)
        for (int corner = 0; corner < 3; corner++) {
            const uint32_t vertex = indices[primitives * per_primitive + mini(corner, per_primitive - 1)];
            uint8_t *cached = &slots[vertex * 0x9e3779b1u / (UINT32_MAX / SLOT_CACHE_SIZE + 1)];
            vertices[count] = vertex;
            const unsigned slot = *cached < count && vertices[*cached] == vertex ? *cached : count;
            count += slot == count;
            *cached = corners[primitives][corner] = (uint8_t)slot;
        }
    for (size_t i = count; i < padded(count); i++) vertices[i] = vertices[0];
    return (cluster){.first_primitive = (uint32_t)first, (uint16_t)primitives, (uint16_t)count};
}

static void cut_segment(void *segments, size_t index) {
    segment *job = (segment *)segments + index;
    const size_t corners_size = 3 * (job->count + VERTEX_PADDING); // A vector of triangles may start at the last.
    uint32_t *vertices = malloc((4 * job->count + VERTEX_PADDING) * sizeof *vertices);
    uint8_t(*corners)[3] = calloc(corners_size, 1), slots[SLOT_CACHE_SIZE] = {0};
    size_t used = 0;
    for (size_t done = 0; vertices && corners && done < job->count;) {
        const cluster made =
            fill_cluster(job->whole, job->first + done, job->count - done, vertices + used, corners + done, slots);
        PUSH(job->clusters, made);
        used += padded(made.vertex_count);
        done += made.primitive_count;
    }
    uint32_t *kept = job->memory = used > 0 ? malloc(used * sizeof *vertices + corners_size) : NULL;
    if (kept) {
        memcpy(kept, vertices, used * sizeof *vertices);
        const uint8_t(*kept_corners)[3] = memcpy(kept + used, corners, corners_size);
        EACH(each, job->clusters) {
            each->vertices = kept;
            each->corners = kept_corners + (each->first_primitive - job->first);
            kept += padded(each->vertex_count);
        }
    }
    free(vertices);
    free(corners);
}

cpu_indices *cpu_indices_create(const uint32_t *indices, size_t count, primitive primitive, workers *workers) {
    cpu_indices *made = NEW(cpu_indices);
    *made = (cpu_indices){indices, .primitive = primitive};
    const size_t primitives = count / corner_count(primitive),
                 segment_count = (primitives + SEGMENT_PRIMITIVES - 1) / SEGMENT_PRIMITIVES;
    segment *segments = allocate(segment_count, sizeof *segments);
    for (size_t i = 0, first = 0; i < segment_count; i++, first += SEGMENT_PRIMITIVES)
        segments[i] = (segment){made, first, .count = i + 1 < segment_count ? SEGMENT_PRIMITIVES : primitives - first};
    workers_run(workers, segment_count, cut_segment, segments);
    bool ok = true;
    for (const segment *each = segments; each < segments + segment_count; each++) {
        ok &= each->memory != NULL;
        PUSH(made->memory, each->memory);
        EACH(cluster, each->clusters) PUSH(made->clusters, *cluster);
        free(each->clusters.items);
    }
    free(segments);
    if (ok) return made;
    cpu_indices_destroy(made);
    return NULL;
}

void cpu_indices_destroy(cpu_indices *indices) {
    EACH(block, indices->memory) free(*block);
    free(indices->memory.items);
    free(indices->clusters.items);
    free(indices);
}
