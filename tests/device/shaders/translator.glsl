#pragma shader scalars SCALARS
#pragma shader vectors VECTORS
#pragma shader flow FLOW
#pragma shader slopes SLOPES

uniform Cases {
    int chosen;
    vec4 same; // An input that is the same for all pixels, which is translated to scalar C.
    mat4 transform;
    vec4 table[8];
} cases;
uniform sampler2D cases_inputs;

out vec4 o_result;

const float NO_SUCH_CASE = -12345.0;

int to_int(float x) { return int(x); }
float to_float(int x) { return float(x); }
uint to_unsigned(float x) { return uint(x); }
float from_unsigned(uint x) { return float(x); }
float angle_of(float y, float x) { return atan(y, x); }
int table_at(int i) { return int(cases.table[i].y); }

#include "device/shaders/programs.glsl"

vec4 vector_function(int chosen, vec4 a, vec4 b) {
    if (chosen == 0) return vec4(dot(a, b), length(a.xyz), distance(a.xy, b.zw), 0.0);
    if (chosen == 1) return vec4(cross(a.xyz, b.xyz), 0.0);
    if (chosen == 2) return vec4(reflect(a.xyz, normalize(b.xyz)), 0.0);
    if (chosen == 3) return vec4(refract(normalize(a.xyz), normalize(b.xyz), 1.3), 0.0);
    if (chosen == 4) return cases.transform * a;
    if (chosen == 5) return a * cases.transform;
    if (chosen == 6) return (transpose(cases.transform) * 2.0 * cases.transform) * a;
    if (chosen == 7) return mix(a / b.x, b.wzyx, lessThan(a, b));
    if (chosen == 8) return vec4(any(greaterThan(a, b)), all(lessThanEqual(a.xy, b.xy)), a.xy == a.xy, a != a);
    int index = int(abs(b.x));
    float list[4] = float[](b.y, 2.0, b.z, 4.0);
    list[3 - index] += 10.0;
    a[index] = list[int(abs(b.w))];
    return chosen == 9 ? a : vec4(NO_SUCH_CASE);
}

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    vec4 a = texelFetch(cases_inputs, pixel, 0), same = cases.same;
#ifdef SCALARS
    o_result = vec4(scalar_function(cases.chosen, a.x, a.y, a.z), scalar_function(cases.chosen, same.x, same.y, same.z),
                    0.0, 0.0);
#endif
#ifdef VECTORS
    o_result = vector_function(cases.chosen, a, texelFetch(cases_inputs, pixel ^ 1, 0));
#endif
#ifdef FLOW
    int x = int(a.x), y = int(a.y), fixed_y = int(same.y);
    o_result = vec4(control_flow(cases.chosen, x, y), control_flow(cases.chosen, x, fixed_y),
                    control_flow(cases.chosen, fixed_y, y), 1.0);
    for (int i = 0; i < x; i++)
        if (i * y == 12) discard;
#endif
#ifdef SLOPES
    float value = smooth_function(cases.chosen, gl_FragCoord.x / 16.0, gl_FragCoord.y / 16.0);
    o_result = vec4(dFdx(value), dFdy(value), fwidth(value), value);
#endif
}
