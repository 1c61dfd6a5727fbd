#include "formats/sniff.h"

#include "base/json.h"
#include "base/memory.h"

#include <string.h>

enum { HEAD_SIZE = 4096 };

typedef struct content {
    const uint8_t *bytes;
    size_t size;
} content;

static bool starts_with(content given, const char *start) {
    return given.size >= strlen(start) && memcmp(given.bytes, start, strlen(start)) == 0;
}

static bool holds(content given, size_t within, const char *part) {
    return memmem(given.bytes, given.size < within ? given.size : within, part, strlen(part)) != NULL;
}

static content after(content given, size_t count) { return (content){given.bytes + count, given.size - count}; }

static content skip_spaces(content given) {
    while (given.size > 0 && given.bytes[0] && strchr(" \t\r\n", given.bytes[0])) given = after(given, 1);
    return given;
}

static content next_line(content given) {
    while (given.size > 0 && given.bytes[0] != '\n' && given.bytes[0] != '\r') given = after(given, 1);
    return skip_spaces(given);
}

static uint64_t little_endian_at(content given, size_t offset) {
    uint64_t value = 0;
    for (size_t i = 0; i < 4 && offset + i < given.size; i++) value |= (uint64_t)given.bytes[offset + i] << 8 * i;
    return value;
}

// A binary STL's header may hold anything, so only its length gives it away.
static bool is_binary_stl(content given) {
    enum { HEADER = 80, COUNT = 4, TRIANGLE = 50 };
    return given.size >= HEADER + COUNT && given.size == HEADER + COUNT + TRIANGLE * little_endian_at(given, HEADER);
}

static const char *json_suffix(content given) {
    if (!holds(given, given.size, "\"asset\"")) return "json";
    json_object *document = json_parse(given.bytes, given.size, &(report){0});
    const bool is_scene = document && !json_member(document, "asset");
    json_object_put(document);
    return is_scene ? "json" : "gltf";
}

static const char *text_suffix(content given) {
    content text = skip_spaces(starts_with(given, "\xef\xbb\xbf") ? after(given, 3) : given);
    if (starts_with(text, "{") || starts_with(text, "//") || starts_with(text, "/*")) return json_suffix(given);
    if (starts_with(text, "<") && holds(text, HEAD_SIZE, "<COLLADA")) return "dae";
    if (starts_with(text, "ply")) return "ply";
    if (starts_with(text, "solid") || starts_with(text, "SOLID")) return "stl";
    if (holds(text, HEAD_SIZE, "FBXHeaderExtension")) return "fbx";
    while (starts_with(text, "#")) text = next_line(text);
    if (holds(text, strlen("STCNOFF"), "OFF")) return "off";
    for (; text.size > 0; text = next_line(text)) {
        if (starts_with(text, "v ") || starts_with(text, "v\t")) return "obj";
        if (text.bytes[0] < ' ') break;
    }
    return NULL;
}

const char *sniff_suffix(const uint8_t *bytes, size_t size) {
    static const struct {
        const char *magic, *suffix;
    } binaries[] = {{"glTF", "glb"}, {"Kaydara FBX Binary", "fbx"}, {"PMX ", "pmx"}, {"PK\3\4", "3mf"}};
    const content given = {bytes, size};
    if (is_binary_stl(given)) return "stl";
    for (size_t i = 0; i < COUNT_OF(binaries); i++)
        if (starts_with(given, binaries[i].magic)) return binaries[i].suffix;
    if (starts_with(given, "MM") && little_endian_at(given, 2) <= size) return "3ds";
    if (starts_with(given, "\xff\xfe") || starts_with(given, "\xfe\xff")) return "json"; // In UTF-16.
    return memchr(bytes, 0, size < 16 ? size : 16) ? NULL : text_suffix(given);
}
