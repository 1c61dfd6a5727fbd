// How haze scatters light.
#include "lib/maths.glsl"

// Schlick's phase function, times 4 pi. `cosine` is 1 for light that goes straight on, which a little more of it does.
float haze_phase(float cosine) { return 0.91 / square(1.0 - 0.3 * cosine); }
