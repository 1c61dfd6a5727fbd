// What moves by the clock alone.

uniform Wind {
    vec2 velocity;  // Along X and Z, with 1 as a strong breeze.
    vec2 direction; // The same with a length of 1, or zero.
    float time;     // Frequencies are multiples of 0.1, so that they all come round when this does.
} wind;
