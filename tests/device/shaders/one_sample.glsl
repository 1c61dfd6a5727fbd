#pragma shader one_sample

uniform Pick {
    int number;
} pick;
uniform sampler2DMS pick_source;

out vec4 o_sample;

void main() { o_sample = texelFetch(pick_source, ivec2(gl_FragCoord.xy), pick.number); }
