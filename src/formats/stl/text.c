#include "formats/stl/encodings.h"

#include "base/hash.h"
#include "formats/scanner.h"

enum { RECENT_COUNT = 1 << 14 };

typedef struct recent_vertex {
    double position[3];
    uint32_t number; ///< One more than its index, or 0.
} recent_vertex;

typedef struct text_reader {
    const char *path;
    face_set *set;
    recent_vertex *recent; ///< A direct-mapped cache. Facets that touch mostly follow each other closely.
    bool in_facet, has_normal, ended, warned;
} text_reader;

// Only the first flaw gets a warning.
static bool warn(text_reader *reader, const scanner *in, const char *flaw) {
    if (reader->warned) return true;
    reader->warned = true;
    return report_warning(in->report, "%s: line %zu: %s", reader->path, in->line, flaw);
}

static bool read_vertex(text_reader *reader, scanner *in) {
    double xyz[3];
    for (int i = 0; i < 3; i++)
        if (!scan_double_or_nan(in, &xyz[i])) return false;
    recent_vertex *slot = &reader->recent[hash_bytes(0, xyz, sizeof xyz) % RECENT_COUNT];
    if (!slot->number || slot->position[0] != xyz[0] || slot->position[1] != xyz[1] || slot->position[2] != xyz[2]) {
        if (!positions_append(&reader->set->positions, xyz, in->report)) return false;
        *slot = (recent_vertex){{xyz[0], xyz[1], xyz[2]}, (uint32_t)reader->set->positions.count};
    }
    return face_set_add_corner(reader->set, slot->number - 1, in->report);
}

static bool end_facet(text_reader *reader, const scanner *in) {
    face_set *set = reader->set;
    if (!reader->in_facet && set->corners.count == 0) return true;
    if (!reader->has_normal && !warn(reader, in, "a facet has no normal")) return false;
    reader->in_facet = reader->has_normal = false;
    if (set->corners.count >= 3) return face_set_end_face(set, (face_attributes){0}, in->report);
    set->corners.count = 0;
    return warn(reader, in, "a facet has fewer than three vertices, and is left out");
}

// Some exporters put a whole facet on one line.
static bool read_line(void *context, scanner *in, word keyword) {
    text_reader *reader = context;
    for (; keyword.length > 0; keyword = scan_word(in)) {
        word start = {keyword.start, mini(keyword.length, 8)};
        if (word_is(keyword, "vertex")) {
            if (!read_vertex(reader, in)) return false;
        } else if (word_is(keyword, "normal")) {
            reader->has_normal = scan_more(in);
        } else if (word_is(keyword, "facet") || word_is(keyword, "endloop") || word_is(keyword, "endfacet")) {
            if (!end_facet(reader, in)) return false;
            reader->in_facet = word_is(keyword, "facet");
            reader->ended = false;
        } else if (word_is(start, "endsolid") || (word_is(keyword, "end") && word_is(scan_word(in), "solid"))) {
            reader->ended = true;
            return end_facet(reader, in);
        } else if (word_is(keyword, "solid")) {
            // The name may hold any word, so facets follow it on the same line only if "facet normal" does.
            for (scanner ahead = *in; scan_more(&ahead); *in = ahead) {
                if (!word_is(scan_word(&ahead), "facet")) continue;
                scanner further = ahead;
                if (word_is(scan_word(&further), "normal")) break;
            }
        }
    }
    return true;
}

bool stl_read_text(const char *path, const file_data *file, report *report, face_set *set) {
    text_reader reader = {.path = path, .set = set, .recent = allocate(RECENT_COUNT, sizeof(recent_vertex))};
    bool ok = scan_statements(file->bytes, file->size, read_line, &reader, report);
    free(reader.recent);
    if (!ok) return false;
    if (reader.in_facet || set->corners.count > 0)
        return FAIL(report, "the file is cut short: its last facet does not end");
    if (set->lists[MESH_TRIANGLES].indices.count == 0) return FAIL(report, "there are no facets");
    return reader.ended || report_warning(report, "%s: it does not end with \"endsolid\", and may be cut short", path);
}
