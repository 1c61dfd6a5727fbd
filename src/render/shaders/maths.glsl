// Small helpers that every shader may use.

const float PI = 3.14159265;
const mat2 GOLDEN_ROTATION = mat2(-0.7373689, 0.6754903, -0.6754903, -0.7373689); // Spreads taps evenly over a disc.

float saturate(float x) { return clamp(x, 0.0, 1.0); }
float square(float x) { return x * x; }
float pow4(float x) { return square(square(x)); }
float pow5(float x) { return pow4(x) * x; }
float max_component(vec3 v) { return max(v.x, max(v.y, v.z)); }
float min_component(vec3 v) { return min(v.x, min(v.y, v.z)); }

// For a vector that may be zero, or not a number.
vec3 normalize_or(vec3 v, vec3 otherwise) {
    float length2 = dot(v, v);
    return length2 > 1e-30 ? v * inversesqrt(length2) : otherwise;
}

// `rotation` is a cosine and a sine.
vec3 rotate_about_y(vec3 v, vec2 rotation) {
    return vec3(rotation.x * v.x - rotation.y * v.z, v.y, rotation.y * v.x + rotation.x * v.z);
}

vec2 fold_corners(vec2 p) { return (1.0 - abs(p.yx)) * mix(vec2(-1.0), vec2(1.0), greaterThanEqual(p, vec2(0.0))); }

// All directions on a unit square: the upper half as a diamond in the middle, the lower half folded into the corners.
vec2 octahedral(vec3 d) {
    vec2 p = d.xz / (abs(d.x) + abs(d.y) + abs(d.z));
    return (d.y < 0.0 ? fold_corners(p) : p) * 0.5 + 0.5;
}

vec3 from_octahedral(vec2 uv) {
    vec2 p = uv * 2.0 - 1.0;
    float y = 1.0 - abs(p.x) - abs(p.y);
    p = y < 0.0 ? fold_corners(p) : p;
    return normalize(vec3(p.x, y, p.y));
}
