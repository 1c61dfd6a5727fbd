#include "formats/assimp/plain_form.h"

#include "base/path.h"
#include "base/text.h"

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

bool to_plain_form(const char *path, const file_data *file, span_writer *storage, file_data *plain) {
    *plain = (file_data){.bytes = file->bytes, .size = file->size};
    if (file->size == 0) return FAIL(storage->report, "the file is empty");
    bool is_text_fbx = path_has_suffix(path, "fbx") && file->bytes[0] != 'K'; // Binary ones start with "Kaydara".
    bool (*write)(span, span_writer *) = path_has_suffix(path, "dae") ? write_plain_collada
                                         : is_text_fbx                ? write_unchanged
                                                                      : NULL;
    if (!write) return true;
    if (!write_decoded(file, write, storage)) return false;
    *plain = (file_data){.bytes = storage->bytes.items, .size = storage->bytes.count};
    return true;
}
