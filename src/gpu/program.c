// Compiling programs, and feeding them their uniforms.
#include "base/hash.h"
#include "gpu/glsl.h"
#include "gpu/internal.h"

typedef struct program_input {
    const uniform_value *value;
    uint64_t sent_version;
    GLenum type;
    GLint location, count;
    int texture_unit; ///< -1 unless it is a sampler.
} program_input;

struct gpu_program {
    GLuint name;
    ARRAY(program_input) inputs;
};

static void attach_stage(GLuint program, GLenum stage, const char *source, char log[MESSAGE_SIZE]) {
    GLuint shader = glCreateShader(stage);
    glShaderSource(shader, 1, &source, NULL);
    glCompileShader(shader);
    GLint compiled = 0;
    glGetShaderiv(shader, GL_COMPILE_STATUS, &compiled);
    if (!compiled) glGetShaderInfoLog(shader, MESSAGE_SIZE, NULL, log);
    glAttachShader(program, shader);
    glDeleteShader(shader);
}

static GLuint link_program(const char *path, glsl_options options, report *out) {
    glsl_stages stages;
    if (!glsl_assemble(path, options, &stages, out)) return 0;
    char log[MESSAGE_SIZE] = "";
    GLuint program = glCreateProgram();
    attach_stage(program, GL_VERTEX_SHADER, stages.vertex.items, log);
    attach_stage(program, GL_FRAGMENT_SHADER, stages.fragment.items, log);
    free(stages.vertex.items);
    free(stages.fragment.items);
    glLinkProgram(program);
    GLint linked = 0;
    glGetProgramiv(program, GL_LINK_STATUS, &linked);
    if (linked) return program;
    if (!log[0]) glGetProgramInfoLog(program, sizeof log, NULL, log);
    glDeleteProgram(program);
    report_error(out, "%s: the OpenGL driver refuses this shader: %s", path, log);
    return 0;
}

static bool is_sampler(GLenum type) {
    return type == GL_SAMPLER_2D || type == GL_UNSIGNED_INT_SAMPLER_2D || type == GL_SAMPLER_2D_ARRAY ||
           type == GL_SAMPLER_2D_ARRAY_SHADOW || type == GL_SAMPLER_BUFFER || type == GL_UNSIGNED_INT_SAMPLER_BUFFER;
}

static void find_inputs(gpu *device, gpu_program *program) {
    GLint count = 0;
    glGetProgramiv(program->name, GL_ACTIVE_UNIFORMS, &count);
    glUseProgram(program->name);
    for (int i = 0, next_unit = 1; i < count; i++) { // Unit 0 stays free for uploads.
        char name[96];
        program_input input = {.texture_unit = -1};
        glGetActiveUniform(program->name, (GLuint)i, sizeof name, NULL, &input.count, &input.type, name);
        input.location = glGetUniformLocation(program->name, name);
        name[strcspn(name, "[")] = '\0';
        size_t prefix = strlen(RELAY_PREFIX);
        input.value = uniform_named(device, strncmp(name, RELAY_PREFIX, prefix) == 0 ? name + prefix : name);
        if (is_sampler(input.type)) glUniform1i(input.location, input.texture_unit = next_unit++);
        PUSH(program->inputs, input);
    }
}

gpu_program *gpu_program_get(gpu *device, const char *path, const char *defines) {
    uint64_t key = hash_text(hash_text(0, path), defines);
    gpu_program *program = map_get(&device->programs, key);
    if (program) return program;
    report out = {0};
    glsl_options options = {defines, device->driver.software, !device->has_clip_control};
    GLuint name = link_program(path, options, &out);
    if (!name && options.relay) { // The richest shaders have more uniforms than fit between the stages.
        options.relay = false;
        name = link_program(path, options, &out);
    }
    if (!name) {
        GPU_FAIL(device, "%s", out.error);
        return NULL;
    }
    program = NEW(gpu_program);
    program->name = name;
    find_inputs(device, program);
    return map_add(&device->programs, key, program);
}

static void send_floats(const program_input *input) {
    const float *floats = input->value->floats;
    switch (input->type) {
    case GL_FLOAT: glUniform1fv(input->location, input->count, floats); break;
    case GL_FLOAT_VEC2: glUniform2fv(input->location, input->count, floats); break;
    case GL_FLOAT_VEC3: glUniform3fv(input->location, input->count, floats); break;
    case GL_FLOAT_MAT3: glUniformMatrix3fv(input->location, input->count, GL_FALSE, floats); break;
    case GL_FLOAT_MAT4: glUniformMatrix4fv(input->location, input->count, GL_FALSE, floats); break;
    default: glUniform4fv(input->location, input->count, floats);
    }
}

void program_use(gpu_program *program) {
    glUseProgram(program->name);
    EACH(input, program->inputs) {
        if (input->texture_unit >= 0) {
            glActiveTexture(GL_TEXTURE0 + (GLenum)input->texture_unit);
            glBindTexture(input->value->texture_kind, input->value->texture);
            glBindSampler((GLuint)input->texture_unit, input->value->sampler);
        } else if (input->sent_version != input->value->version) {
            send_floats(input);
            input->sent_version = input->value->version;
        }
    }
    glActiveTexture(GL_TEXTURE0);
}

void program_destroy(void *program) {
    gpu_program *made = program;
    glDeleteProgram(made->name);
    free(made->inputs.items);
    free(made);
}
