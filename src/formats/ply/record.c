#include "formats/ply/record.h"

static bool refuse_cut(scanner *in) { return FAIL(in->report, "the file is cut short"); }

// In text, a value that is not `wanted` may be any word.
ALWAYS_INLINE bool read_value(scanner *in, ply_format format, ply_type type, bool wanted, double *value) {
    if (format == PLY_TEXT) {
        if (!scan_more(in)) return in->at == in->end ? refuse_cut(in) : FAIL(in->report, "a number is missing");
        return wanted ? scan_double_or_nan(in, value) : scan_word(in).length > 0;
    }
    if ((size_t)(in->end - in->at) < ply_type_size(type)) return refuse_cut(in);
    *value = ply_load(in->at, type, format);
    in->at += ply_type_size(type);
    return true;
}

// `list` is null if it is not wanted.
static bool read_list(scanner *in, ply_format format, const ply_property *property, bool may_wrap, ply_list *list) {
    double length = 0, value = 0;
    if (!read_value(in, format, property->count_type, true, &length)) return false;
    if (!(length >= 0)) return FAIL(in->report, "a list cannot have %g items", length);
    if (length > (double)(in->end - in->at)) return refuse_cut(in);
    if (list) list->count = 0;
    for (size_t i = 0; i < (size_t)length; i++) {
        if (may_wrap && !scan_more(in)) scan_next_line(in);
        if (!read_value(in, format, property->type, list != NULL, &value)) return false;
        if (list && !TRY_RESERVE(*list, 1, in->report)) return false;
        if (list) list->items[list->count++] = value;
    }
    return true;
}

bool ply_read_record(scanner *in, ply_format format, const ply_element *element, ply_record *record) {
    if (format == PLY_TEXT && !scan_next_line(in)) return refuse_cut(in);
    // One list often holds all of a model's strips, over many lines.
    const bool may_wrap = format == PLY_TEXT && element->kind == PLY_STRIPS;
    EACH(property, element->properties) {
        const ply_role role = property->role;
        if (property->is_list) {
            ply_list *list = role == PLY_INDICES      ? &record->indices
                             : role == PLY_CORNER_UVS ? &record->corner_uvs
                                                      : NULL;
            if (!read_list(in, format, property, may_wrap, list)) return false;
            continue;
        }
        double value = 0;
        if (!read_value(in, format, property->type, role != PLY_IGNORED, &value)) return false;
        if (role != PLY_IGNORED) record->values[role] = value;
    }
    return true;
}

size_t ply_record_size(const ply_element *element, size_t list_length, size_t offsets[PLY_IGNORED + 1]) {
    size_t size = 0;
    EACH(property, element->properties) {
        offsets[property->role] = size;
        size += property->is_list ? ply_type_size(property->count_type) + list_length * ply_type_size(property->type)
                                  : ply_type_size(property->type);
    }
    return size;
}

const ply_property *ply_find_property(const ply_element *element, ply_role role) {
    EACH(property, element->properties)
        if (property->role == role) return property;
    return NULL;
}
