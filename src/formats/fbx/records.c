#include "formats/fbx/records.h"

#include "base/text.h"

#include <string.h>

enum { BASE_ALLOWANCE = 512 << 20, ALLOWANCE_PER_BYTE = 256, MAX_NAME_SIZE = 4096, FIRST_VERSION = 7000 };

// Writes "line 3: cause". Only a binary file has no lines.
static void describe(const fbx_file *file, const char *place, const char *format, va_list arguments, report *message)
    __attribute__((format(printf, 3, 0)));
static void describe(const fbx_file *file, const char *place, const char *format, va_list arguments, report *message) {
    format_into(message->error, sizeof message->error, format, arguments);
    if (!place) return;
    size_t offset = (size_t)(place - file->content.start), line = 0, column = 0;
    if (!file->is_binary) text_locate(file->content.start, offset, &line, &column);
    report_prefix(message, "%s %zu", file->is_binary ? "byte" : "line", file->is_binary ? offset : line);
}

bool fbx_fail(fbx_file *file, const char *place, const char *format, ...) {
    if (file->failed) return false;
    va_list arguments;
    va_start(arguments, format);
    describe(file, place, format, arguments, file->report);
    va_end(arguments);
    file->failed = true;
    return false;
}

bool fbx_warn(fbx_file *file, const char *place, const char *format, ...) {
    if (file->failed) return false;
    report message = {0};
    va_list arguments;
    va_start(arguments, format);
    describe(file, place, format, arguments, &message);
    va_end(arguments);
    file->failed = !report_warning(file->report, "%s: %s", file->path, message.error);
    return !file->failed;
}

bool fbx_spend(fbx_file *file, size_t count, size_t size) {
    if (size > 0 && count > file->allowance / size)
        return fbx_fail(file, NULL, "it expands to more than the limit of %d MiB plus %d times its size",
                        BASE_ALLOWANCE >> 20, ALLOWANCE_PER_BYTE);
    file->allowance -= count * size;
    return !file->failed;
}

void *fbx_allocate(fbx_file *file, size_t count, size_t size) {
    void *memory = fbx_spend(file, count, size) ? try_allocate(count, size, file->report) : NULL;
    file->failed = !memory;
    return memory;
}

void *fbx_scratch(fbx_file *file, size_t count, size_t size) {
    void *memory = fbx_allocate(file, count, size);
    if (memory) PUSH(file->scratch, memory);
    return memory;
}

void fbx_free_scratch(fbx_file *file, size_t mark) {
    while (file->scratch.count > mark) free(file->scratch.items[--file->scratch.count]);
}

bool fbx_add_record(fbx_file *file, fbx_text name) {
    if (!fbx_spend(file, 1, sizeof(fbx_record)) || !TRY_RESERVE(file->records, 1, file->report)) return false;
    file->records.items[file->records.count++] = (fbx_record){.name = name};
    return true;
}

bool fbx_add_value(fbx_file *file, fbx_value value) {
    if (!fbx_spend(file, 1, sizeof value) || !TRY_RESERVE(file->values, 1, file->report)) return false;
    file->values.items[file->values.count++] = value;
    file->records.items[file->records.count - 1].value_count++;
    return true;
}

static bool check_version(fbx_file *file) {
    const fbx_record *root = file->records.items;
    const fbx_record *version = fbx_child(fbx_child(root, "FBXHeaderExtension"), "FBXVersion");
    int64_t written = file->is_binary ? file->version : fbx_integer(version, 0);
    file->version = written > 0 && written < INT16_MAX ? (int)written : FIRST_VERSION;
    if (file->version < FIRST_VERSION)
        return fbx_fail(file, NULL,
                        "it is FBX %d.%d, and only 7.0 (2011) or later is read; export it again, or convert it with "
                        "Autodesk's FBX Converter",
                        file->version / 1000, file->version / 100 % 10);
    return (fbx_child(root, "Objects") && fbx_child(root, "Connections")) ||
           fbx_fail(file, NULL, "the file is cut short, or is not FBX: it lacks Objects or Connections");
}

bool fbx_file_parse(fbx_file *file, const char *path, const file_data *data, report *report) {
    *file = (fbx_file){.path = path,
                       .report = report,
                       .is_binary = fbx_is_binary(data),
                       .allowance = BASE_ALLOWANCE + (uint64_t)ALLOWANCE_PER_BYTE * data->size};
    if (data->size == 0) return FAIL(report, "the file is empty");
    decoded_text text = {.start = (const char *)data->bytes, .size = data->size};
    if (!file->is_binary && !text_decode(data->bytes, data->size, &text, report)) return false;
    file->content = (fbx_text){text.start, text.size};
    file->converted = text.converted;
    if (!fbx_add_record(file, (fbx_text){text.start, 0})) return false;
    if (!(file->is_binary ? fbx_parse_binary(file) : fbx_parse_ascii(file))) return false;
    file->records.items->descendant_count = file->records.count - 1;
    // The values have stopped moving, so the records can point at them.
    size_t first_value = 0;
    EACH(record, file->records) {
        if (record->value_count > 0) record->values = file->values.items + first_value;
        first_value += record->value_count;
    }
    return check_version(file);
}

void fbx_file_release(fbx_file *file) {
    fbx_free_scratch(file, 0);
    free(file->scratch.items);
    free(file->records.items);
    free(file->values.items);
    free(file->converted);
}

const fbx_record *fbx_next_child(const fbx_record *parent, const fbx_record *previous) {
    if (!parent) return NULL;
    const fbx_record *next = previous ? previous + previous->descendant_count + 1 : parent + 1;
    return next <= parent + parent->descendant_count ? next : NULL;
}

const fbx_record *fbx_child(const fbx_record *parent, const char *name) {
    FBX_EACH_CHILD(child, parent)
        if (fbx_text_is(child->name, name)) return child;
    return NULL;
}

static const fbx_value *value_of(const fbx_record *record, size_t index, fbx_value_kind kind) {
    return record && index < record->value_count && record->values[index].kind == kind ? &record->values[index] : NULL;
}

double fbx_number(const fbx_record *record, size_t index, double fallback) {
    const fbx_value *value = value_of(record, index, FBX_NUMBER);
    return value ? value->number : fallback;
}

int64_t fbx_integer(const fbx_record *record, size_t index) {
    const fbx_value *value = value_of(record, index, FBX_NUMBER);
    return value ? value->integer : 0;
}

fbx_text fbx_string(const fbx_record *record, size_t index) {
    const fbx_value *value = value_of(record, index, FBX_TEXT);
    return value ? value->text : (fbx_text){"", 0};
}

fbx_numbers fbx_array(fbx_file *file, const fbx_record *parent, const char *name) {
    const fbx_record *record = fbx_child(parent, name);
    if (!record) return (fbx_numbers){0};
    // Some exporters list the numbers as the record's own values, as FBX 6 did.
    const fbx_value *array = value_of(record, 0, FBX_ARRAY);
    size_t count = array ? array->count : record->value_count;
    double *numbers = fbx_scratch(file, count, sizeof *numbers);
    if (!numbers) return (fbx_numbers){0};
    for (size_t i = 0; !array && i < count; i++) numbers[i] = fbx_number(record, i, 0);
    bool ok = !array || (file->is_binary ? fbx_decode_binary_array : fbx_decode_ascii_array)(file, array, numbers);
    return ok ? (fbx_numbers){numbers, count} : (fbx_numbers){0};
}

bool fbx_text_equal(fbx_text a, fbx_text b) {
    return a.size == b.size && (a.size == 0 || memcmp(a.start, b.start, a.size) == 0);
}

bool fbx_text_is(fbx_text text, const char *word) { return fbx_text_equal(text, (fbx_text){word, strlen(word)}); }

char *fbx_text_copy(const fbx_file *file, fbx_text text) {
    static const char quote[] = "&quot;";
    char *copy = text_to_utf8(text.start, strnlen(text.start, text.size < MAX_NAME_SIZE ? text.size : MAX_NAME_SIZE));
    for (char *at = copy; !file->is_binary && (at = strstr(at, quote)); at++) {
        *at = '"';
        memmove(at + 1, at + strlen(quote), strlen(at + strlen(quote)) + 1);
    }
    return copy;
}
