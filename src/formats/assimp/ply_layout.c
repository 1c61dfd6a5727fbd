#include "formats/assimp/ply_layout.h"

enum { MAX_ELEMENTS = 256, MAX_DIGITS = 18, MAX_QUOTE_LENGTH = 40 };

static size_t parse_count(span word) {
    size_t count = 0;
    if (span_size(word) == 0 || span_size(word) > MAX_DIGITS) return SIZE_MAX;
    for (; word.at < word.end && *word.at >= '0' && *word.at <= '9'; word.at++) count = 10 * count + (*word.at - '0');
    return word.at == word.end ? count : SIZE_MAX;
}

// In bytes; 0 if it is not a type.
static size_t type_size(span word) {
    static const char *const names[4][6] = {{"char", "uchar", "int8", "uint8"},
                                            {"short", "ushort", "int16", "uint16"},
                                            {"int", "uint", "int32", "uint32", "float", "float32"},
                                            {"double", "float64", "double64"}};
    for (size_t row = 0; row < COUNT_OF(names); row++)
        for (size_t i = 0; i < COUNT_OF(*names) && names[row][i]; i++)
            if (span_is(word, names[row][i])) return (size_t)1 << row;
    return 0;
}

static bool add_property(span statement, span rest, ply_element *element, report *report) {
    ply_property property = {.statement = statement, .type = span_next_word(&rest)};
    bool is_list = span_is(property.type, "list");
    if (is_list) {
        property.count_size = type_size(span_next_word(&rest));
        property.type = span_next_word(&rest);
    }
    property.size = type_size(property.type);
    property.name = span_next_word(&rest);
    if (!property.size || (is_list && !property.count_size) || span_size(property.name) == 0)
        return FAIL(report, "a property needs a known type and a name");
    if (element->properties.count == PLY_MAX_PROPERTIES)
        return FAIL(report, "there are more properties than the limit of %d", PLY_MAX_PROPERTIES);
    PUSH(element->properties, property);
    return true;
}

static bool read_statement(span statement, ply_layout *layout, report *report) {
    span rest = statement, keyword = span_next_word(&rest);
    if (span_is(keyword, "property") && layout->elements.count > 0)
        return add_property(statement, rest, &layout->elements.items[layout->elements.count - 1], report);
    span word = span_next_word(&rest);
    if (span_is(keyword, "comment") && span_is(word, "TextureFile") && !layout->image.at) layout->image = statement;
    if (span_is(keyword, "format")) {
        layout->is_text = span_is(word, "ascii");
        layout->big_endian = span_is(word, "binary_big_endian");
    }
    if (!span_is(keyword, "element")) return true;
    PUSH(layout->elements, (ply_element){.name = word, .count = parse_count(span_next_word(&rest))});
    if (layout->elements.count > MAX_ELEMENTS)
        return FAIL(report, "there are more elements than the limit of %d", MAX_ELEMENTS);
    return layout->elements.items[layout->elements.count - 1].count != SIZE_MAX ||
           FAIL(report, "an element needs a name and a count");
}

static bool read_header(span *rest, ply_layout *layout, report *report) {
    span first = span_next_line(rest);
    if (!span_is(span_next_word(&first), "ply")) return FAIL(report, "not a PLY file: it does not start with \"ply\"");
    for (size_t number = 2; span_size(*rest) > 0; number++) {
        span line = span_next_line(rest);
        if (!read_statement(line, layout, report)) return FAIL_WITHIN(report, "line %zu", number);
        if (!span_is(span_next_word(&line), "end_header") || span_size(*rest) == 0) continue;
        rest->at += span_size(*rest) >= 2 && memcmp(rest->at, "\r\n", 2) == 0 ? 2 : 1;
        return true;
    }
    return FAIL(report, "the file is cut short: its header does not end");
}

span ply_next_value(span *values, const ply_layout *layout, size_t size) {
    if (layout->is_text) return span_next_word(values);
    const uint8_t *start = values->at;
    if (span_size(*values) >= size) values->at += size;
    return (span){start, values->at};
}

size_t ply_whole_number(span value, const ply_layout *layout) {
    return layout->is_text || span_size(value) == 0 ? parse_count(value) : span_unsigned(value, layout->big_endian);
}

span ply_next_record(span *rest, const ply_layout *layout, const ply_element *element, ply_field *fields) {
    span unread = layout->is_text ? span_next_line(rest) : *rest;
    const uint8_t *start = unread.at;
    for (size_t p = 0; p < element->properties.count; p++) {
        const ply_property *property = &element->properties.items[p];
        size_t count = 1;
        if (property->count_size)
            count = ply_whole_number(ply_next_value(&unread, layout, property->count_size), layout);
        const uint8_t *first = unread.at;
        for (size_t i = 0; i < count; i++)
            if (span_size(ply_next_value(&unread, layout, property->size)) == 0) return (span){start, start};
        fields[p] = (ply_field){{first, unread.at}, count};
    }
    if (!layout->is_text) *rest = unread;
    return (span){start, unread.at};
}

bool ply_layout_read(span file, ply_layout *layout, report *report) {
    if (!read_header(&file, layout, report)) return false;
    ply_field fields[PLY_MAX_PROPERTIES];
    EACH(element, layout->elements) {
        if (layout->is_text) span_skip_space(&file);
        const uint8_t *start = file.at;
        int quoted = span_size(element->name) < MAX_QUOTE_LENGTH ? (int)span_size(element->name) : MAX_QUOTE_LENGTH;
        for (size_t i = 0; i < element->count; i++)
            if (span_size(ply_next_record(&file, layout, element, fields)) == 0)
                return FAIL(report, "%.*s %zu of %zu: the file is cut short or damaged", quoted, element->name.at,
                            i + 1, element->count);
        element->body = (span){start, file.at};
    }
    return true;
}

void ply_layout_release(ply_layout *layout) {
    EACH(element, layout->elements) free(element->properties.items);
    free(layout->elements.items);
}
