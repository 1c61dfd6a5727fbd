// Copies a view to its place among a probe's faces. Alpha is each texel's solid angle and rgb is multiplied by it, so
// that the mips weigh the small texels in a face's corners rightly.
#pragma shader probe_face

uniform Face {
    int left;
    float size;
} face;
uniform sampler2D face_radiance;

out vec4 o_radiance;

void main() {
    const float MAX_RADIANCE = 1e30; // An infinity would spread through every mip and level.
    ivec2 texel = ivec2(gl_FragCoord.xy) - ivec2(face.left, 0);
    vec3 ray = vec3((vec2(texel) + 0.5) * (2.0 / face.size) - 1.0, 1.0);
    float solid_angle = inversesqrt(dot(ray, ray)) / dot(ray, ray);
    o_radiance = vec4(min(texelFetch(face_radiance, texel, 0).rgb, MAX_RADIANCE), 1.0) * solid_angle;
}
