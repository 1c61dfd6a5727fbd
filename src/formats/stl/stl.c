#include "formats/stl/stl.h"

#include "formats/scanner.h"
#include "formats/stl/encodings.h"

// Binary files may start with "solid" too, but their count of triangles ends with a byte that text does not hold.
static bool is_text(const file_data *file) {
    decoded_text text;
    size_t sample = (file->size < 4 * STL_HEADER_SIZE ? file->size : 4 * STL_HEADER_SIZE) / 4 * 4;
    if (!text_decode(file->bytes, sample, &text, &(report){0})) return false;
    scanner in = {.at = text.start, .end = text.start + text.size};
    if (!scan_more(&in)) scan_next_line(&in);
    word first = scan_word(&in);
    first.length = mini(first.length, 5);
    bool is_binary = text.size >= STL_HEADER_SIZE && (uint8_t)text.start[STL_HEADER_SIZE - 1] < '\t';
    bool starts_as_text = word_is(first, "solid") || word_is(first, "facet");
    free(text.converted);
    return starts_as_text && !is_binary;
}

bool stl_read(const char *path, const file_data *file, const loader *loader, model *result) {
    face_set set = {0};
    bool ok =
        is_text(file) ? stl_read_text(path, file, loader->report, &set) : stl_read_binary(path, file, loader, &set);
    ok = ok && face_set_to_model(&set, path, loader, result);
    face_set_release(&set);
    return ok;
}
