#include "formats/3mf/package.h"

#include "formats/reference.h"

#include <expat.h>
#include <string.h>
#include <zip.h>

enum { BLOCK_SIZE = 1 << 18, MAX_ENTRIES = 1 << 16, MAX_DEPTH = 256, MAX_TAG_SIZE = 1 << 24 };

bool package_open(package *opened, const file_data *file, report *report) {
    *opened = (package){.bytes_left = (256ULL << 20) + 64ULL * file->size, .report = report};
    zip_error_t error;
    zip_error_init(&error);
    zip_source_t *source = zip_source_buffer_create(file->bytes, file->size, 0, &error);
    opened->archive = source ? zip_open_from_source(source, ZIP_RDONLY, &error) : NULL;
    if (!opened->archive) {
        report_error(report, "the file is cut short, or is not 3MF: %s", zip_error_strerror(&error));
        zip_source_free(source);
    }
    zip_error_fini(&error);
    return opened->archive && (zip_get_num_entries(opened->archive, 0) <= MAX_ENTRIES ||
                               FAIL(report, "there are more entries in the archive than the limit of %d", MAX_ENTRIES));
}

void package_close(package *opened) {
    if (opened->archive) zip_discard(opened->archive);
}

int64_t package_find(const package *from, const char *name) {
    name += strspn(name, "./");
    char *unescaped = copy_text(name), *rooted = format_text("/%s", name);
    reference_unescape(unescaped);
    const char *spellings[] = {name, unescaped, rooted};
    int64_t entry = -1;
    for (size_t i = 0; entry < 0 && i < 2 * COUNT_OF(spellings); i++)
        entry = zip_name_locate(from->archive, spellings[i % COUNT_OF(spellings)],
                                i < COUNT_OF(spellings) ? 0 : ZIP_FL_NOCASE);
    free(unescaped);
    free(rooted);
    return entry;
}

/// Gets an empty block last.
typedef bool block_reader(void *context, const char *bytes, size_t size);

static bool unpack(package *from, int64_t entry, block_reader *read, void *context) {
    zip_file_t *file = zip_fopen_index(from->archive, (zip_uint64_t)entry, 0);
    bool ok = file || FAIL(from->report, "cannot unpack it: %s", zip_strerror(from->archive));
    char *block = allocate(BLOCK_SIZE, 1);
    for (zip_int64_t size = 1; ok && size > 0;) {
        size = zip_fread(file, block, BLOCK_SIZE);
        ok = (size >= 0 || FAIL(from->report, "cannot unpack it: %s", zip_file_strerror(file))) &&
             ((uint64_t)size <= from->bytes_left ||
              FAIL(from->report, "the archive unpacks to more than the limit for its size")) &&
             read(context, block, (size_t)size);
        if (ok) from->bytes_left -= (uint64_t)size;
    }
    free(block);
    if (file) zip_fclose(file);
    const char *name = zip_get_name(from->archive, (zip_uint64_t)entry, 0);
    return ok || FAIL_WITHIN(from->report, "%.200s", name ? name : "a part");
}

typedef struct byte_reader {
    byte_array *bytes;
    report *report;
} byte_reader;

static bool append_block(void *context, const char *bytes, size_t size) {
    const byte_reader *reader = context;
    return bytes_append(reader->bytes, bytes, size, reader->report);
}

bool package_read_bytes(package *from, int64_t entry, byte_array *bytes) {
    return unpack(from, entry, append_block, &(byte_reader){bytes, from->report});
}

typedef struct xml_reader {
    XML_Parser parser;
    xml_handlers handlers;
    void *context;
    report *report;
    int depth;
    size_t bytes_since_tag;
    bool failed;
} xml_reader;

static const char *without_prefix(const char *name) {
    const char *colon = strchr(name, ':');
    return colon ? colon + 1 : name;
}

static unsigned long line_number(const xml_reader *reader) {
#if XML_MAJOR_VERSION > 2 || XML_MINOR_VERSION >= 9
    return (unsigned long)XML_GetCurrentLineNumber64(reader->parser);
#else
    return XML_GetCurrentLineNumber(reader->parser);
#endif
}

static void stop_unless(xml_reader *reader, bool ok) {
    if (ok) return;
    reader->failed = true;
    report_prefix(reader->report, "line %lu", line_number(reader));
    XML_StopParser(reader->parser, false);
}

static void start_element(void *context, const char *name, const char **attributes) {
    xml_reader *reader = context;
    reader->bytes_since_tag = 0;
    if (reader->failed) return;
    stop_unless(reader, ++reader->depth > MAX_DEPTH
                            ? FAIL(reader->report, "elements are nested deeper than the limit of %d", MAX_DEPTH)
                            : reader->handlers.start(reader->context, without_prefix(name), attributes));
}

static void end_element(void *context, const char *name) {
    xml_reader *reader = context;
    reader->depth--;
    if (!reader->failed && reader->handlers.end)
        stop_unless(reader, reader->handlers.end(reader->context, without_prefix(name)));
}

// Its entities could expand without end.
static void refuse_doctype(void *context, const char *name, const char *system, const char *public, int has_subset) {
    (void)name, (void)system, (void)public, (void)has_subset;
    xml_reader *reader = context;
    stop_unless(reader, FAIL(reader->report, "3MF does not allow a DOCTYPE"));
}

static bool parse_block(void *context, const char *bytes, size_t size) {
    xml_reader *reader = context;
    // Expat parses an unfinished tag again with each block.
    if ((reader->bytes_since_tag += size) > MAX_TAG_SIZE)
        return FAIL(reader->report, "an element is longer than the limit of %d MiB", MAX_TAG_SIZE >> 20);
    if (XML_Parse(reader->parser, bytes, (int)size, size == 0) == XML_STATUS_OK) return true;
    return !reader->failed &&
           FAIL(reader->report, "line %lu: %s", line_number(reader), XML_ErrorString(XML_GetErrorCode(reader->parser)));
}

bool package_read_xml(package *from, int64_t entry, xml_handlers handlers, void *context) {
    xml_reader reader = {
        .parser = XML_ParserCreate(NULL), .handlers = handlers, .context = context, .report = from->report};
    if (!reader.parser) return FAIL(from->report, "not enough memory");
    XML_SetUserData(reader.parser, &reader);
    XML_SetElementHandler(reader.parser, start_element, end_element);
    XML_SetStartDoctypeDeclHandler(reader.parser, refuse_doctype);
    bool ok = unpack(from, entry, parse_block, &reader);
    XML_ParserFree(reader.parser);
    return ok;
}

const char *xml_attribute(const char **attributes, const char *name) {
    for (; *attributes; attributes += 2)
        if (strcmp(without_prefix(*attributes), name) == 0) return attributes[1];
    return NULL;
}
