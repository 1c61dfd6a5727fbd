#include "formats/stl/encodings.h"

#include <string.h>

// Each block of facets is welded on its own, by one thread, in a table that fits the processor's cache. Only the
// vertices along the edges of blocks are stored twice.
enum { BLOCK_FACETS = 1 << 16, CORNERS_AT = 12, ATTRIBUTE_AT = 48, COLOR_FLAG = 0x8000, MAX_PROBES = 32 };

/// In two words, which hash and compare in registers. As bytes, it starts with the position's three floats.
typedef struct stl_vertex {
    uint64_t xy;
    uint64_t z_attribute; ///< The upper half is its facet's attribute, which may be a colour.
} stl_vertex;

typedef struct stl_block {
    stl_vertex *vertices; ///< Null if memory ran out.
    uint32_t count, first;
    uint32_t attribute_bits; ///< Those that any facet sets.
} stl_block;

typedef struct binary_reader {
    const file_data *file;
    size_t facet_count;
    stl_block *blocks;
    face_set *set;
    const uint8_t *magics_color; ///< The whole object's, if Magics' mark is in the header.
    uint32_t attribute_bits;
} binary_reader;

static size_t facets_in(const binary_reader *reader, size_t block) {
    size_t left = reader->facet_count - block * BLOCK_FACETS;
    return left < BLOCK_FACETS ? left : BLOCK_FACETS;
}

static stl_vertex load_vertex(const uint8_t *position, uint64_t attribute) {
    uint64_t xy = 0;
    uint32_t z = 0;
    memcpy(&xy, position, sizeof xy);
    memcpy(&z, position + sizeof xy, sizeof z);
    return (stl_vertex){xy, z | attribute << 32};
}

static bool same_vertex(stl_vertex a, stl_vertex b) { return ((a.xy ^ b.xy) | (a.z_attribute ^ b.z_attribute)) == 0; }

static uint32_t hash_vertex(stl_vertex vertex) {
    uint64_t mixed = vertex.xy * 0x9e3779b97f4a7c15u + vertex.z_attribute * 0xbf58476d1ce4e5b9u;
    return (uint32_t)(((mixed ^ mixed >> 32) * 0x94d049bb133111ebu) >> 40);
}

static void weld_block(void *context, size_t index) {
    const binary_reader *reader = context;
    const size_t facet_count = facets_in(reader, index);
    const uint8_t *facets = reader->file->bytes + STL_HEADER_SIZE + index * BLOCK_FACETS * STL_FACET_SIZE;
    uint32_t *indices = reader->set->lists[MESH_TRIANGLES].indices.items + 3 * index * BLOCK_FACETS;
    uint32_t mask = 3, count = 0, attribute_bits = 0;
    while (mask < 3 * facet_count) mask = 2 * mask + 1;
    uint32_t *slots = calloc((size_t)mask + 1, sizeof *slots); // One more than a vertex's index, or 0.
    stl_vertex *vertices = slots ? malloc(3 * facet_count * sizeof *vertices) : NULL;
    for (const uint8_t *facet = facets; vertices && facet < facets + facet_count * STL_FACET_SIZE;
         facet += STL_FACET_SIZE) {
        const uint32_t attribute = facet[ATTRIBUTE_AT] | (uint32_t)facet[ATTRIBUTE_AT + 1] << 8;
        attribute_bits |= attribute;
        for (int corner = 0; corner < 3; corner++) {
            const stl_vertex vertex = load_vertex(facet + CORNERS_AT + corner * sizeof(float3), attribute);
            uint32_t at = hash_vertex(vertex) & mask, probes = 0;
            while (slots[at] && !same_vertex(vertices[slots[at] - 1], vertex)) {
                at = (at + 1) & mask;
                if (++probes == MAX_PROBES) slots[at] = 0;
            }
            if (!slots[at]) {
                vertices[count] = vertex;
                slots[at] = ++count;
            }
            *indices++ = slots[at] - 1;
        }
    }
    free(slots);
    stl_vertex *trimmed = count ? realloc(vertices, count * sizeof *vertices) : NULL;
    reader->blocks[index] =
        (stl_block){.vertices = trimmed ? trimmed : vertices, .count = count, .attribute_bits = attribute_bits};
    file_evict(reader->file, facets, facet_count * STL_FACET_SIZE);
}

// Both conventions have five bits a channel. Magics starts with red, and sets the top bit for the object's colour.
// VisCAM and SolidView start with blue, and clear the top bit for none.
static float4 facet_color(const binary_reader *reader, uint32_t attribute) {
    const uint8_t *whole = reader->magics_color;
    const float3 own = scale3(f3(attribute & 31, attribute >> 5 & 31, attribute >> 10 & 31), 255.0f / 31);
    if (!whole)
        return attribute & COLOR_FLAG ? f4(own.z, own.y, own.x, 1)
                                      : with_w(splat3(255 * linear_to_srgb(PLAIN_GREY)), 1);
    // Some exporters copy Magics' header and leave every attribute zero, which is not meant as black.
    return attribute & COLOR_FLAG || reader->attribute_bits == 0 ? f4(whole[0], whole[1], whole[2], 1) : with_w(own, 1);
}

static void gather_block(void *context, size_t index) {
    const binary_reader *reader = context;
    const stl_block *block = &reader->blocks[index];
    face_set *set = reader->set;
    for (size_t i = 0; i < block->count; i++) {
        memcpy(&set->positions.items[block->first + i], &block->vertices[i], sizeof(float3));
        if (set->colors.count)
            set->colors.items[block->first + i] = facet_color(reader, (uint32_t)(block->vertices[i].z_attribute >> 32));
    }
    uint32_t *indices = set->lists[MESH_TRIANGLES].indices.items + 3 * index * BLOCK_FACETS;
    const uint32_t first = block->first;
    for (size_t i = 0, count = 3 * facets_in(reader, index); i < count; i++) indices[i] += first;
}

static bool count_facets(const char *path, const file_data *file, report *report, size_t *count) {
    if (file->size == 0) return FAIL(report, "the file is empty");
    if (file->size < STL_HEADER_SIZE) return FAIL(report, "the file is cut short: its header does not end");
    uint32_t promised = 0;
    memcpy(&promised, file->bytes + STL_COUNT_AT, sizeof promised);
    const size_t room = (file->size - STL_HEADER_SIZE) / STL_FACET_SIZE;
    const bool fills_room = room > 0 && (file->size - STL_HEADER_SIZE) % STL_FACET_SIZE == 0;
    // Exporters that stream their facets leave the count zero.
    *count = promised == 0 && fills_room ? room : promised;
    if (*count > room)
        return FAIL(report, "the file is cut short, or is not STL: it promises %zu triangles and has room for %zu",
                    *count, room);
    if (*count > MESH_MAX_INDICES / 3)
        return FAIL(report, "there are more triangles than the limit of %d", MESH_MAX_INDICES / 3);
    bool is_padding = true;
    for (size_t i = STL_HEADER_SIZE + (size_t)promised * STL_FACET_SIZE; fills_room && is_padding && i < file->size;
         i++)
        is_padding = file->bytes[i] <= ' ';
    return is_padding ||
           report_warning(report, "%s: it promises %u triangles, but has room for %zu", path, promised, room);
}

bool stl_read_binary(const char *path, const file_data *file, const loader *loader, face_set *set) {
    static const char magics_mark[] = "COLOR=";
    binary_reader reader = {.file = file, .set = set};
    if (!count_facets(path, file, loader->report, &reader.facet_count)) return false;
    const uint8_t *mark = memmem(file->bytes, STL_COUNT_AT - 4, magics_mark, strlen(magics_mark));
    reader.magics_color = mark ? mark + strlen(magics_mark) : NULL;
    face_list *list = &set->lists[MESH_TRIANGLES];
    list->indices.count = list->indices.capacity = 3 * reader.facet_count;
    list->indices.items = try_allocate(list->indices.count, sizeof(uint32_t), loader->report);
    if (!list->indices.items) return false;
    const size_t block_count = (reader.facet_count + BLOCK_FACETS - 1) / BLOCK_FACETS;
    reader.blocks = allocate(block_count, sizeof *reader.blocks);
    workers_run(loader->workers, block_count, weld_block, &reader);
    uint32_t vertex_count = 0;
    bool ok = true;
    for (size_t i = 0; i < block_count; i++) {
        ok = ok && (reader.blocks[i].vertices || FAIL(loader->report, "not enough memory for the vertices"));
        reader.blocks[i].first = vertex_count;
        vertex_count += reader.blocks[i].count;
        reader.attribute_bits |= reader.blocks[i].attribute_bits;
    }
    set->white = 255;
    const bool has_colors = reader.magics_color || reader.attribute_bits & COLOR_FLAG;
    ok = ok && face_set_allocate(set, vertex_count, has_colors ? MESH_COLORS : 0, false, loader->report);
    if (ok) workers_run(loader->workers, block_count, gather_block, &reader);
    for (size_t i = 0; i < block_count; i++) free(reader.blocks[i].vertices);
    free(reader.blocks);
    return ok;
}
