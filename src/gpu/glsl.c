#include "gpu/glsl.h"

#include "base/builtin_files.h"
#include "base/path.h"

#include <string.h>

typedef struct assembly {
    bool relay;
    const char *root; ///< Includes are relative to this file's folder.
    ARRAY(const builtin_file *) included;
    text_builder body, handovers;
} assembly;

static bool starts_with(const char *text, const char *start) { return strncmp(text, start, strlen(start)) == 0; }

static void relay_uniform(assembly *job, const char *declaration) {
    int type_length = (int)strcspn(declaration, " ");
    const char *name = declaration + type_length + 1;
    int name_length = (int)strcspn(name, "[;"), with_size = (int)strcspn(name, ";");
    text_append(&job->body, "flat VARYING %.*s %.*s;\n", type_length, declaration, with_size, name);
    text_append(&job->body, "#ifdef VERTEX\nuniform %.*s " RELAY_PREFIX "%.*s;\n#define HAS_%.*s\n#endif\n",
                type_length, declaration, with_size, name, name_length, name);
    text_append(&job->handovers, "#ifdef HAS_%.*s\n%.*s = " RELAY_PREFIX "%.*s;\n#endif\n", name_length, name,
                name_length, name, name_length, name);
}

static bool append_file(assembly *job, const char *path, report *out);

static bool append_include(assembly *job, const char *name, report *out) {
    char *path =
        format_text("%.*s%.*s", (int)(path_name(job->root) - job->root), job->root, (int)strcspn(name, "\""), name);
    bool ok = append_file(job, path, out);
    free(path);
    return ok;
}

static bool append_file(assembly *job, const char *path, report *out) {
    const builtin_file *file = builtin_file_find(path);
    if (!file) return FAIL(out, "%s: no such shader", path);
    EACH(earlier, job->included)
        if (*earlier == file) return true;
    PUSH(job->included, file);
    for (const char *line = file->text; *line;) {
        int length = (int)strcspn(line, "\n");
        bool is_value = starts_with(line, "uniform ") && !starts_with(line, "uniform sampler") &&
                        !starts_with(line, "uniform usampler");
        if (starts_with(line, "#include \"")) {
            if (!append_include(job, strchr(line, '"') + 1, out)) return false;
        } else if (job->relay && is_value) {
            relay_uniform(job, line + strlen("uniform "));
        } else {
            text_append(&job->body, "%.*s\n", length, line);
        }
        line += length + (line[length] == '\n');
    }
    return true;
}

static const char *text_of(const text_builder *text) { return text->items ? text->items : ""; }

bool glsl_assemble(const char *path, glsl_options options, glsl_stages *stages, report *out) {
    *stages = (glsl_stages){0};
    assembly job = {.relay = options.relay, .root = path};
    bool ok = append_file(&job, path, out);
    if (ok) {
        text_append(&stages->vertex, "#version 330 core\n#define VERTEX\n#define VARYING out\n%s%s", options.defines,
                    text_of(&job.body));
        text_append(&stages->vertex, "void main() {\n%svertex_main();\n%s}\n", text_of(&job.handovers),
                    options.depth_from_minus_one ? "gl_Position.z = 2.0 * gl_Position.z - gl_Position.w;\n" : "");
        text_append(&stages->fragment, "#version 330 core\n#define FRAGMENT\n#define VARYING in\n%s%s", options.defines,
                    text_of(&job.body));
    }
    free(job.included.items);
    free(job.body.items);
    free(job.handovers.items);
    return ok;
}
