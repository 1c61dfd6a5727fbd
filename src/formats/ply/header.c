#include "formats/ply/header.h"

enum { MAX_ELEMENTS = 256, MAX_PROPERTIES = 1024, MAX_TEXTURES = 4096, MAX_SPELLINGS = 5 };

typedef const char *const spellings[MAX_SPELLINGS];

// The row that holds the word, or `count`.
static size_t find_spelling(word found, const spellings *rows, size_t count) {
    for (size_t row = 0; row < count; row++)
        for (int i = 0; i < MAX_SPELLINGS && rows[row][i]; i++)
            if (word_is(found, rows[row][i])) return row;
    return count;
}

static bool parse_type(word found, ply_type *type) {
    static spellings names[] = {
        [PLY_I8] = {"char", "int8"},
        [PLY_U8] = {"uchar", "uint8"},
        [PLY_I16] = {"short", "int16"},
        [PLY_U16] = {"ushort", "uint16"},
        [PLY_I32] = {"int", "int32"},
        [PLY_U32] = {"uint", "uint32"},
        [PLY_I64] = {"int64"},
        [PLY_U64] = {"uint64"},
        [PLY_F32] = {"float", "float32"},
        [PLY_F64] = {"double", "float64", "double64"},
    };
    size_t row = find_spelling(found, names, COUNT_OF(names));
    *type = row < COUNT_OF(names) ? (ply_type)row : PLY_U8;
    return row < COUNT_OF(names);
}

static ply_role parse_role(word found) {
    static spellings names[PLY_IGNORED] = {
        [PLY_X] = {"x"},
        [PLY_Y] = {"y"},
        [PLY_Z] = {"z"},
        [PLY_NX] = {"nx", "normal_x"},
        [PLY_NY] = {"ny", "normal_y"},
        [PLY_NZ] = {"nz", "normal_z"},
        [PLY_U] = {"s", "u", "texture_u", "texture_s", "tx"},
        [PLY_V] = {"t", "v", "texture_v", "texture_t", "ty"},
        [PLY_RED] = {"red", "r", "diffuse_red"},
        [PLY_GREEN] = {"green", "g", "diffuse_green"},
        [PLY_BLUE] = {"blue", "b", "diffuse_blue"},
        [PLY_SH_RED] = {"f_dc_0"},
        [PLY_SH_GREEN] = {"f_dc_1"},
        [PLY_SH_BLUE] = {"f_dc_2"},
        [PLY_TEXTURE] = {"texnumber", "texture_index"},
        [PLY_EDGE_START] = {"vertex1"},
        [PLY_EDGE_END] = {"vertex2"},
        [PLY_INDICES] = {"vertex_indices", "vertex_index"},
        [PLY_CORNER_UVS] = {"texcoord", "texcoords"},
    };
    return (ply_role)find_spelling(found, names, PLY_IGNORED);
}

static bool read_property(scanner *line, ply_header *header) {
    if (header->elements.count == 0) return FAIL(line->report, "a property comes before any element");
    ply_element *element = &header->elements.items[header->elements.count - 1];
    word type = scan_word(line);
    ply_property property = {.is_list = word_is(type, "list")};
    bool known = !property.is_list || parse_type(scan_word(line), &property.count_type);
    known &= parse_type(property.is_list ? scan_word(line) : type, &property.type);
    word name = scan_word(line);
    if (!known || name.length == 0) return FAIL(line->report, "a property needs a known type and a name");
    if (element->properties.count == MAX_PROPERTIES)
        return FAIL(line->report, "there are more properties than the limit of %d", MAX_PROPERTIES);
    property.role = parse_role(name);
    if (ply_has(element, property.role, 1) || property.is_list != (property.role >= PLY_INDICES))
        property.role = PLY_IGNORED;
    element->roles |= 1u << property.role;
    PUSH(element->properties, property);
    return true;
}

static bool read_element(scanner *line, ply_header *header) {
    static spellings kinds[PLY_OTHER] = {{"vertex", "vertices"}, {"face", "faces"}, {"tristrips"}, {"edge"}};
    ply_element element = {.name = scan_word(line)};
    element.kind = (ply_kind)find_spelling(element.name, kinds, PLY_OTHER);
    bool has_count = scan_more(line);
    int64_t count = scan_integer(line);
    if (!has_count || count < 0 || !scan_at_word_end(line))
        return FAIL(line->report, "an element needs a name and a count");
    if (header->elements.count == MAX_ELEMENTS)
        return FAIL(line->report, "there are more elements than the limit of %d", MAX_ELEMENTS);
    element.count = (size_t)count;
    PUSH(header->elements, element);
    return true;
}

static bool read_format(scanner *line, ply_header *header) {
    static spellings names[] = {{"ascii"}, {"binary_little_endian"}, {"binary_big_endian"}};
    size_t row = find_spelling(scan_word(line), names, COUNT_OF(names));
    if (row == COUNT_OF(names))
        return FAIL(line->report, "the format must be ascii, binary_little_endian or binary_big_endian");
    header->format = (ply_format)row;
    return true;
}

// The name is the rest of the line, perhaps after a colon or within quotation marks.
static bool read_comment(scanner *line, ply_header *header) {
    static spellings keywords[] = {{"texturefile", "texture_file", "texturefilename"}};
    word keyword = scan_word(line);
    for (int i = 0; i < keyword.length; i++)
        if (keyword.start[i] == ':' || keyword.start[i] == '=') keyword.length = i;
    if (find_spelling(keyword, keywords, 1) != 0) return true;
    const char *start = keyword.start + keyword.length, *end = line->end;
    while (start < end && strchr(" \t:=\"", *start)) start++;
    while (start < end && strchr(" \t\"", end[-1])) end--;
    if (start == end) return true;
    if (header->textures.count == MAX_TEXTURES)
        return FAIL(line->report, "there are more textures than the limit of %d", MAX_TEXTURES);
    PUSH(header->textures, text_to_utf8(start, (size_t)(end - start)));
    return true;
}

static bool read_statement(scanner *line, word keyword, ply_header *header) {
    if (word_is(keyword, "property")) return read_property(line, header);
    if (word_is(keyword, "element")) return read_element(line, header);
    if (word_is(keyword, "format")) return read_format(line, header);
    return !(word_is(keyword, "comment") || word_is(keyword, "obj_info")) || read_comment(line, header);
}

// On its own, a comment that ends with a backslash cannot run on.
static scanner take_line(scanner *in) {
    scanner line = *in;
    while (in->at < in->end && *in->at != '\n' && *in->at != '\r') in->at++;
    line.end = in->at;
    return line;
}

bool ply_header_read(scanner *in, ply_header *header) {
    if (!scan_more(in)) scan_next_line(in);
    scanner line = take_line(in);
    if (!word_is(scan_word(&line), "ply")) return FAIL(in->report, "not a PLY file: it does not start with \"ply\"");
    const bool lone_returns = in->end - in->at >= 2 && in->at[0] == '\r' && in->at[1] != '\n';
    while (scan_next_line(in)) {
        line = take_line(in);
        word keyword = scan_word(&line);
        if (!read_statement(&line, keyword, header)) return FAIL_WITHIN(in->report, "line %zu", in->line);
        if (!word_is(keyword, "end_header")) continue;
        // Binary data may itself start with the byte of a line end.
        if (header->format != PLY_TEXT && !(scan_letter(in, '\r') && lone_returns)) scan_letter(in, '\n');
        return true;
    }
    return FAIL(in->report, "the file is cut short: its header does not end");
}

void ply_header_release(ply_header *header) {
    EACH(element, header->elements) free(element->properties.items);
    EACH(name, header->textures) free(*name);
    free(header->elements.items);
    free(header->textures.items);
}
