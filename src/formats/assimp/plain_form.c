#include "formats/assimp/plain_form.h"

#include "base/path.h"
#include "base/text.h"

enum { STL_COUNT_AT = 80, STL_HEADER_SIZE = 84, STL_TRIANGLE_SIZE = 50 };

// Assimp takes no space before the first number of some elements, and takes zeros for a skin's matrix if it is left
// out.
static bool write_plain_collada(span rest, span_writer *to) {
    static const char default_shape[] = "<bind_shape_matrix>1 0 0 0 0 1 0 0 0 0 1 0 0 0 0 1</bind_shape_matrix>";
    for (span_skip_space(&rest); span_size(rest) > 0; span_skip_space(&rest)) {
        const uint8_t *tag_end = memchr(rest.at, '>', span_size(rest)), *next = tag_end ? tag_end + 1 : rest.end;
        span tag = {rest.at, next}, words = tag;
        span_write(to, tag, span_is(span_next_word(&words), "<skin") ? default_shape : "");
        rest.at = next;
    }
    return true;
}

// In lower case, and without its normals: they are not used, and some exporters write "-1.#IND" there.
static bool write_plain_stl(span rest, span_writer *to) {
    bool in_normal = false, ended = false;
    while (span_size(rest) > 0) {
        for (span line = span_next_line(&rest), word; span_size(word = span_next_word(&line)) > 0;) {
            ended = span_starts_with(word, "endsolid") || (ended && !span_is(word, "facet"));
            in_normal &= !span_is(word, "outer") && !span_is(word, "vertex");
            if (!in_normal) span_write(to, word, span_is(word, "normal") ? " 0 0 0 " : " ");
            in_normal |= span_is(word, "normal");
        }
        span_write(to, span_of(""), "\n");
    }
    EACH(letter, to->bytes)
        if (*letter >= 'A' && *letter <= 'Z') *letter += 'a' - 'A';
    return ended || FAIL(to->report, "the file is cut short: it does not end with \"endsolid\"");
}

static bool write_unchanged(span text, span_writer *to) {
    span_write(to, text, "");
    return true;
}

static bool write_decoded(const file_data *file, bool (*write)(span text, span_writer *to), span_writer *to) {
    decoded_text text;
    if (!text_decode(file->bytes, file->size, &text, to->report)) return false;
    bool ok = write((span){(const uint8_t *)text.start, (const uint8_t *)text.start + text.size}, to);
    free(text.converted);
    return ok && !to->failed;
}

// Binary files may start with "solid" too, but their count of triangles holds a byte that text does not.
static bool is_text_stl(const file_data *file) {
    decoded_text text;
    report ignored = {0};
    size_t sample = (file->size < 4 * STL_HEADER_SIZE ? file->size : 4 * STL_HEADER_SIZE) / 4 * 4;
    if (!text_decode(file->bytes, sample, &text, &ignored)) return false;
    span start = {(const uint8_t *)text.start, (const uint8_t *)text.start + text.size};
    bool is_binary = text.size >= STL_HEADER_SIZE && start.at[STL_HEADER_SIZE - 1] < '\t';
    bool says_solid = span_starts_with(span_next_word(&start), "solid");
    free(text.converted);
    return says_solid && !is_binary;
}

// Leaves out any padding.
static bool trim_binary_stl(file_data *file, report *report) {
    if (file->size < STL_HEADER_SIZE) return FAIL(report, "the file is cut short: its header does not end");
    size_t count = span_unsigned((span){file->bytes + STL_COUNT_AT, file->bytes + STL_HEADER_SIZE}, false);
    size_t room = (file->size - STL_HEADER_SIZE) / STL_TRIANGLE_SIZE;
    if (count > room)
        return FAIL(report, "the file is cut short, or is not STL: it promises %zu triangles and has room for %zu",
                    count, room);
    file->size = STL_HEADER_SIZE + count * STL_TRIANGLE_SIZE;
    return true;
}

bool to_plain_form(const char *path, const file_data *file, span_writer *storage, file_data *plain) {
    *plain = (file_data){.bytes = file->bytes, .size = file->size};
    if (file->size == 0) return FAIL(storage->report, "the file is empty");
    if (path_has_suffix(path, "stl") && !is_text_stl(file)) return trim_binary_stl(plain, storage->report);
    bool is_text_fbx = path_has_suffix(path, "fbx") && file->bytes[0] != 'K'; // Binary ones start with "Kaydara".
    bool (*write)(span, span_writer *) = path_has_suffix(path, "ply")   ? write_plain_ply
                                         : path_has_suffix(path, "stl") ? write_plain_stl
                                         : path_has_suffix(path, "dae") ? write_plain_collada
                                         : is_text_fbx                  ? write_unchanged
                                                                        : NULL;
    if (!write) return true;
    if (!write_decoded(file, write, storage)) return false;
    *plain = (file_data){.bytes = storage->bytes.items, .size = storage->bytes.count};
    return true;
}
