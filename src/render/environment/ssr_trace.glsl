// Marches a glossy pixel's reflected ray through the depth buffer. A rough one's rays spread over a 3x3 tile.
#pragma shader ssr_trace
#include "render/environment/ssr.glsl"

uniform SsrTrace {
    int steps;
} ssr_trace;
uniform sampler2D ssr_trace_radiance;

out vec4 o_reflection;

struct Ray {
    vec4 clip, clip_step;
    float depth, depth_step;
};

vec2 uv_along(Ray ray, float t) {
    vec4 clip = ray.clip + ray.clip_step * t;
    return clip.xy * (0.5 / clip.w) + 0.5;
}

// How far the ray is behind what the picture shows there.
float depth_behind(Ray ray, float t) {
    float depth = gbuffer_depth(gbuffer_pixel(uv_along(ray, t)));
    return depth > 0.0 ? ray.depth + ray.depth_step * t - depth : -1.0;
}

vec3 scattered_reflection(Surface s, float noise) {
    vec3 mirrored = reflect(-toward_eye(s.position), s.normal);
    vec3 across = normalize_or(cross(mirrored, s.normal), vec3(0.0)), up = cross(across, mirrored);
    float angle = 9.0 * 2.3999632 * noise, spread = square(s.roughness) * sqrt(noise);
    // A lobe is narrow across the plane of a grazing ray, which draws reflections out toward the eye.
    return normalize(mirrored + (across * (cos(angle) * dot(mirrored, s.normal)) + up * sin(angle)) * spread);
}

void main() {
    const float RANGE = 0.7, THICKNESS = 0.03; // As fractions of the depth.
    const float MAX_RADIANCE = 16.0;           // A glint that one ray in nine finds would sparkle.
    const float MISS = 1e-4;                   // Alpha is 0 only where there was no ray.
    ivec2 pixel = 2 * ivec2(gl_FragCoord.xy);
    Surface s = gbuffer_surface(pixel);
    float depth = gbuffer_depth(pixel), noise = tile_noise();
    if (!(depth > 0.0 && glossiness(s) > 0.0)) discard;
    vec3 start = s.position + s.normal * (2.0 * pixel_size_at(depth));
    vec3 whole =
        scattered_reflection(s, noise) * (RANGE * (view.orthographic ? view.pixel_size * gbuffer.size.y : depth));
    Ray ray = Ray(view.projection * vec4(start, 1.0), view.projection * vec4(whole, 0.0), view_depth(start),
                  view_depth(whole));
    float near = 0.0, far = 0.0, stride = 1.0 / float(ssr_trace.steps), thickness = THICKNESS / RANGE * length(whole);
    bool has_hit = false;
    for (int i = 0; i < ssr_trace.steps && !has_hit; i++) {
        near = far;
        far = square((float(i) + 0.5 + 0.5 * noise) * stride);
        float behind = depth_behind(ray, far);
        has_hit = behind > 0.0 && behind < thickness + 2.0 * (far - near) * length(whole);
    }
    o_reflection = vec4(0.0, 0.0, 0.0, MISS);
    if (!has_hit) return;
    for (int i = 0; i < 4; i++) {
        float middle = 0.5 * (near + far);
        bool is_past = depth_behind(ray, middle) > 0.0;
        near = is_past ? near : middle;
        far = is_past ? middle : far;
    }
    vec2 uv = uv_along(ray, far), border = min(uv, 1.0 - uv);
    // It fades toward the picture's edges and the ray's end, and where the ray only passed behind something.
    float confidence = saturate(12.0 * min(border.x, border.y)) * saturate(3.0 - 3.0 * far) *
                       saturate(2.0 - depth_behind(ray, far) / thickness) *
                       saturate(3.0 - 6.0 * dot(gbuffer_surface(gbuffer_pixel(uv)).normal, normalize(whole)));
    vec3 radiance = clamp(texelFetch(ssr_trace_radiance, gbuffer_pixel(uv), 0).rgb, 0.0, MAX_RADIANCE);
    o_reflection = vec4(radiance, 1.0) * max(confidence, MISS);
}
