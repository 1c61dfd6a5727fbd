#include "formats/obj/vertex_table.h"

#include "mesh/mesh.h"

#include <string.h>

// Searching no further keeps the work linear at the tip of a cone. At worst a vertex is stored twice.
enum { MAX_SEARCH_LENGTH = 32 };

uint32_t vertex_table_number(vertex_table *table, const vertex_key *key, uint32_t *next_number, report *report) {
    if (key->position >= table->latest.count) {
        size_t extra = key->position + 1 - table->latest.count;
        if (!TRY_RESERVE(table->latest, extra, report)) return NO_INDEX;
        memset(table->latest.items + table->latest.count, 0, extra * sizeof(uint32_t));
        table->latest.count += extra;
    }
    uint32_t *latest = &table->latest.items[key->position];
    for (uint32_t link = *latest, steps = 0; link && steps < MAX_SEARCH_LENGTH; steps++) {
        const vertex_entry *entry = &table->entries.items[link - 1];
        if (entry->key.uv == key->uv && entry->key.normal == key->normal && entry->key.batch == key->batch)
            return entry->number;
        link = entry->earlier;
    }
    if (table->entries.count == MESH_MAX_VERTICES) {
        report_error(report, "there are more vertices than the limit of %d", MESH_MAX_VERTICES);
        return NO_INDEX;
    }
    if (!TRY_RESERVE(table->entries, 1, report)) return NO_INDEX;
    table->entries.items[table->entries.count++] = (vertex_entry){*key, *next_number, *latest};
    *latest = (uint32_t)table->entries.count;
    return (*next_number)++;
}

void vertex_table_release(vertex_table *table) {
    free(table->entries.items);
    free(table->latest.items);
}
