#include "formats/write/glb.h"
#include "formats/write/number.h"

#include <string.h>

text_builder *list_next(json_list *list) {
    if (list->count++ > 0) text_append(&list->text, ",");
    return &list->text;
}

void append_key(text_builder *text, const char *key) {
    text_append(text, "%s\"%s\":", text->count == 0 || text->items[text->count - 1] == '{' ? "" : ",", key);
}

void append_numbers(text_builder *text, const char *key, const float *numbers, int count) {
    append_key(text, key);
    if (count > 1) text_append(text, "[");
    append_floats(text, numbers, count, ",");
    if (count > 1) text_append(text, "]");
}

void append_extension(glb_writer *writer, text_builder *text, const char *name) {
    append_key(text, name);
    EACH(known, writer->extensions)
        if (strcmp(*known, name) == 0) return;
    PUSH(writer->extensions, name);
}
