#include "device/gl/program.h"

#include "base/hash.h"

#include <string.h>

enum { LINES_PER_FILE = 10000 };

/// One triangle that covers the viewport at the farthest depth.
static const char fullscreen_stage[] =
    "void main() { gl_Position = vec4(vec2(gl_VertexID & 1, gl_VertexID >> 1) * 4.0 - 1.0, 0.0, 1.0); }\n";
/// Without ARB_clip_control, z is clipped to -w..w and not to 0..w.
static const char remapping_main[] =
    "#undef main\nvoid main() { shader_main(); gl_Position.z = 2.0 * gl_Position.z - gl_Position.w; }\n";

static bool switch_is_on(const shader_call *call, const shader_switch *each) {
    if (each->is_texture) return binding_at(call, each->group, each->offset)->storage != NULL;
    return *((const bool *)call->groups[each->group] + each->offset);
}

// The functions that tools/shaders gives every shader. Nothing is multisampled without the extension.
static const char prelude[] = "#extension GL_ARB_sample_shading : enable\n"
                              "layout(std140) uniform;\n"
                              "#define group_min(value) (value)\n"
                              "#define samples_may_differ(sampler, pixel) true\n"
                              "#ifdef GL_ARB_sample_shading\n"
                              "#define cover_samples(bits) gl_SampleMask[0] = (bits)\n"
                              "#else\n"
                              "#define cover_samples(bits) discard\n"
                              "#endif\n";

// Mesa loses the file number of a #line directive in most messages, so that number is folded into the line's.
static void append_source(text_builder *text, const char *source) {
    static const char directive[] = "#line ";
    for (const char *found; (found = strstr(source, directive));) {
        char *end = NULL;
        const long line = strtol(found + strlen(directive), &end, 10), file = strtol(end, &end, 10);
        text_append(text, "%.*s#line %ld", (int)(found - source), source, (file + 1) * LINES_PER_FILE + line);
        source = end;
    }
    text_append(text, "%s", source);
}

static char *stage_text(const gl_device *gl, const shader_call *call, GLenum stage) {
    const shader_glsl *glsl = &call->shader->glsl;
    const bool is_vertex = stage == GL_VERTEX_SHADER, remaps = is_vertex && !gl->has_clip_control;
    text_builder text = {0};
    text_append(&text, "#version 330 core\n%s#define VARYING %s\n", prelude, is_vertex ? "out" : "in");
    for (int i = 0; i < glsl->switch_count; i++)
        text_append(&text, "#define SWITCH_%d %s\n", i, switch_is_on(call, &glsl->switches[i]) ? "true" : "false");
    if (remaps) text_append(&text, "#define main shader_main\n");
    append_source(&text, !is_vertex ? glsl->fragment : glsl->vertex ? glsl->vertex : fullscreen_stage);
    if (remaps) text_append(&text, "%s", remapping_main);
    return text.items;
}

// Drivers write a place as 0:LINE or 0(LINE).
static void report_log(gl_device *gl, const shader *shader, const char *log) {
    const char *digit = log + strcspn(log, "0123456789");
    const bool has_place = *digit && (digit[1] == ':' || digit[1] == '(');
    const long place = has_place ? strtol(digit + 2, NULL, 10) : 0, file = place / LINES_PER_FILE - 1;
    if (file >= 0 && file < shader->glsl.file_count)
        DEVICE_FAIL(&gl->base, "%s:%ld: the OpenGL driver refuses the shader %s: %s", shader->glsl.files[file],
                    place % LINES_PER_FILE, shader->name, log);
    DEVICE_FAIL(&gl->base, "the OpenGL driver refuses the shader %s: %s", shader->name, log);
}

static void attach_stage(gl_device *gl, const shader_call *call, GLuint program, GLenum stage) {
    char *text = stage_text(gl, call, stage);
    GLuint name = glCreateShader(stage);
    glShaderSource(name, 1, (const char *const *)&text, NULL);
    free(text);
    glCompileShader(name);
    GLint compiled = 0;
    glGetShaderiv(name, GL_COMPILE_STATUS, &compiled);
    if (!compiled) {
        char log[MESSAGE_SIZE] = "";
        glGetShaderInfoLog(name, sizeof log, NULL, log);
        report_log(gl, call->shader, log);
    }
    glAttachShader(program, name);
    glDeleteShader(name);
}

static GLuint link_program(gl_device *gl, const shader_call *call) {
    GLuint program = glCreateProgram();
    attach_stage(gl, call, program, GL_VERTEX_SHADER);
    attach_stage(gl, call, program, GL_FRAGMENT_SHADER);
    glLinkProgram(program);
    GLint linked = 0;
    glGetProgramiv(program, GL_LINK_STATUS, &linked);
    if (linked) return program;
    char log[MESSAGE_SIZE] = "";
    glGetProgramInfoLog(program, sizeof log, NULL, log);
    DEVICE_FAIL(&gl->base, "the OpenGL driver cannot link the shader %s: %s", call->shader->name, log);
    glDeleteProgram(program);
    return 0;
}

// A driver may keep a sampler active that no path reads. It gets a unit like the others.
static void assign_bindings(gl_program *program, const shader *shader) {
    glUseProgram(program->name);
    for (int i = 0; i < shader->group_count; i++) {
        const shader_group *group = shader->groups[i];
        GLuint block = glGetUniformBlockIndex(program->name, group->block_name);
        if (block != GL_INVALID_INDEX) glUniformBlockBinding(program->name, block, (GLuint)i);
        for (const shader_texture *input = group->textures; input < group->textures + group->texture_count; input++) {
            GLint location = glGetUniformLocation(program->name, input->name);
            if (location < 0) continue;
            PUSH(program->textures, (gl_program_texture){i, input});
            glUniform1i(location, (GLint)program->textures.count); // Unit 0 stays free for uploads.
        }
    }
}

const gl_program *gl_program_for(gl_device *gl, const shader_call *call) {
    const shader *shader = call->shader;
    uint64_t key = (uintptr_t)shader;
    for (int i = 0; i < shader->glsl.switch_count; i++)
        key = hash_mix(key, switch_is_on(call, &shader->glsl.switches[i]));
    gl_program *program = map_get(&gl->programs, key);
    if (program) return program;
    GLuint name = link_program(gl, call);
    if (!name) return NULL;
    if (gl->has_labels) glObjectLabel(GL_PROGRAM, name, -1, shader->name);
    program = NEW(gl_program);
    program->name = name;
    assign_bindings(program, shader);
    return map_add(&gl->programs, key, program);
}

static void destroy_program(void *value) {
    gl_program *program = value;
    glDeleteProgram(program->name);
    free(program->textures.items);
    free(program);
}

void gl_programs_free(gl_device *gl) {
    glUseProgram(0);
    map_free(&gl->programs, destroy_program);
}
