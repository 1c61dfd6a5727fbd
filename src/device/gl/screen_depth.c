// Writes depth from a fragment shader, which the renderer's own shaders never do.
#include "device/gl/gl.h"

#include "device/gl/state.h"

static const char vertex_stage[] = "#version 330 core\n"
                                   "out vec2 uv;\n"
                                   "void main() {\n"
                                   "    uv = vec2(gl_VertexID & 1, gl_VertexID >> 1) * 2.0;\n"
                                   "    gl_Position = vec4(uv * 2.0 - 1.0, 0.0, 1.0);\n"
                                   "}\n";
static const char fragment_stage[] = "#version 330 core\n"
                                     "uniform sampler2D source;\n"
                                     "uniform float scale;\n"
                                     "in vec2 uv;\n"
                                     "void main() { gl_FragDepth = 1.0 - scale * textureLod(source, uv, 0.0).r; }\n";

static void add_stage(GLuint program, GLenum stage, const char *text) {
    const GLuint name = glCreateShader(stage);
    glShaderSource(name, 1, &text, NULL);
    glCompileShader(name);
    glAttachShader(program, name);
    glDeleteShader(name);
}

void gl_write_screen_depth(device *device, const texture *reversed, float scale) {
    gl_device *gl = as_gl(device);
    if (device_has_failed(device)) return;
    if (!gl->depth_program) { // If it fails to link, using it is an error that device_check reports.
        gl->depth_program = glCreateProgram();
        add_stage(gl->depth_program, GL_VERTEX_SHADER, vertex_stage);
        add_stage(gl->depth_program, GL_FRAGMENT_SHADER, fragment_stage);
        glLinkProgram(gl->depth_program);
    }
    glUseProgram(gl->depth_program);
    glUniform1f(glGetUniformLocation(gl->depth_program, "scale"), scale);
    glActiveTexture(GL_TEXTURE0);
    glBindSampler(0, 0);
    glBindTexture(GL_TEXTURE_2D, ((const gl_texture *)reversed->storage)->name);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
    glEnable(GL_DEPTH_TEST);
    glDepthFunc(GL_ALWAYS);
    glDepthMask(GL_TRUE);
    glColorMask(GL_FALSE, GL_FALSE, GL_FALSE, GL_FALSE);
    glDrawArrays(GL_TRIANGLES, 0, 3);
    glColorMask(GL_TRUE, GL_TRUE, GL_TRUE, GL_TRUE);
}
