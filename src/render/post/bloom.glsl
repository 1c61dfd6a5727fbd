// One step of the bloom, down or up: one bilinear fetch, or a tent filter from four.
#pragma shader bloom

uniform Bloom {
    vec2 uv_per_pixel, tent_radius;
    float weight, max_radiance;
    bool is_tent;
} bloom;
uniform sampler2D bloom_source;

out vec4 o_radiance;

vec3 tap(vec2 offset) { return textureLod(bloom_source, gl_FragCoord.xy * bloom.uv_per_pixel + offset, 0.0).rgb; }

void main() {
    vec2 a = bloom.tent_radius, b = vec2(a.x, -a.y);
    vec3 mean = bloom.is_tent ? (tap(a) + tap(-a) + tap(b) + tap(-b)) / 4.0 : tap(vec2(0.0));
    o_radiance = vec4(clamp(mean, 0.0, bloom.max_radiance), 1.0) * bloom.weight;
}
