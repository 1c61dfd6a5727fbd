// A glTF square with accessors that each test adds to. Its JSON is written with ' for ".
#pragma once

#include "support/support.h"

#include "base/memory.h"

#include <string.h>

typedef struct quad_file {
    ARRAY(float) numbers;
    text_builder accessors;
    int accessor_count;
} quad_file;

static inline int add_accessor(quad_file *file, size_t width, const float *numbers, size_t count) {
    static const char *const types[] = {"", "SCALAR", "VEC2", "VEC3", "VEC4"};
    text_append(&file->accessors, "%s{'bufferView':0,'byteOffset':%zu,'componentType':5126,'count':%zu,'type':'%s'}",
                file->accessor_count ? "," : "", file->numbers.count * sizeof(float), count / width, types[width]);
    for (size_t i = 0; i < count; i++) PUSH(file->numbers, numbers[i]);
    return file->accessor_count++;
}

/// Returns the accessor's index.
#define ACCESSOR(file, width, ...) \
    add_accessor(file, width, (const float[]){__VA_ARGS__}, sizeof((const float[]){__VA_ARGS__}) / sizeof(float))

/// Accessor 0 is a strip from (-1, -1) to (1, 1), 1 its normals, 2 its uvs, and 3 the times 0 and 1.
static inline quad_file quad_start(void) {
    quad_file file = {0};
    ACCESSOR(&file, 3, -1, -1, 0, 1, -1, 0, -1, 1, 0, 1, 1, 0);
    ACCESSOR(&file, 3, 0, 0, 1, 0, 0, 1, 0, 0, 1, 0, 0, 1);
    ACCESSOR(&file, 2, 0, 1, 1, 1, 0, 0, 1, 0);
    ACCESSOR(&file, 1, 0, 1);
    return file;
}

#define QUAD_ATTRIBUTES "'POSITION':0,'NORMAL':1,'TEXCOORD_0':2"
#define QUAD_MESH "'meshes':[{'primitives':[{'mode':5,'material':0,'attributes':{" QUAD_ATTRIBUTES "}}]}]"
#define QUAD_TEXTURE "'textures':[{'source':0}],'images':[{'uri':'t.png'}]"

/// A clip that animates what `pointer` names with accessor `output`.
static inline const char *pointer_clip(const char *pointer, int output) {
    return text_of("'animations':[{'samplers':[{'input':3,'output':%d}],'channels':[{'sampler':0,'target':{'path':"
                   "'pointer','extensions':{'KHR_animation_pointer':{'pointer':'%s'}}}}]}]",
                   output, pointer);
}

/// Writes it with these further top-level members, releases `file`, and returns the path.
static inline const char *quad_finish(quad_file *file, const char *name, const char *members) {
    const size_t size = file->numbers.count * sizeof(float);
    scratch_bytes(text_of("%s.bin", name), file->numbers.items, size);
    char *text = format_text("{'asset':{'version':'2.0'},'buffers':[{'uri':'%s.bin','byteLength':%zu}],"
                             "'bufferViews':[{'buffer':0,'byteLength':%zu}],'accessors':[%s],%s}",
                             name, size, size, file->accessors.items, members);
    for (char *quote = strchr(text, '\''); quote; quote = strchr(quote, '\'')) *quote = '"';
    const char *path = scratch_text(name, text);
    free(text);
    free(file->numbers.items);
    free(file->accessors.items);
    return path;
}
