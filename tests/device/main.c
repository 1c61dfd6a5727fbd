// Runs each check on several devices, which must all draw the same bytes, and prints the hash of those bytes.
// Usage: device_checks [PART_OF_A_NAME]
#include "device/checks.h"

#include "device/cpu/cpu.h"

#include <inttypes.h>

static uint64_t hash;
static ARRAY(void *) readings;
static ARRAY(texture *) textures;

const void *read_area(const texture *texture, rectangle area) {
    const size_t count = (size_t)area.width * area.height * texel_size(texture->spec.format) / sizeof(uint32_t);
    uint32_t *words = allocate(count, sizeof *words);
    texture_read_area(texture, area, words);
    const bool has_floats = texture->spec.format != FORMAT_RGBA8;
    for (size_t i = 0; i < count; i++) // Processors give NaN different signs.
        hash = hash_mix(hash, has_floats && (words[i] & INT32_MAX) > 0x7f800000 ? UINT32_MAX : words[i]);
    PUSH(readings, words);
    return words;
}

const texture *new_texture(device *device, texture_spec spec) {
    texture *made = NEW(texture);
    texture_ensure(device, made, spec);
    PUSH(textures, made);
    return made;
}

static uint64_t run(void (*check)(device *device), int threads, cpu_isa isa) {
    workers *pool = workers_create(threads);
    device *device = cpu_device_create(pool, isa);
    hash = 0;
    device_enter(device);
    check(device);
    report report = {0};
    CHECK(device_check(device, &report), "%s", report.error);
    EACH(each, textures) {
        texture_free(*each);
        free(*each);
    }
    EACH(each, readings) free(*each);
    textures.count = readings.count = 0;
    device_destroy(device);
    workers_destroy(pool);
    return hash;
}

#define NAMED(check) \
    { #check, check }

static const struct {
    const char *name;
    void (*check)(device *device);
} CHECKS[] = {NAMED(scalar_functions_match_c),
              NAMED(vector_functions_match_c),
              NAMED(branches_and_loops_match_c),
              NAMED(derivatives_match_finite_differences),
              NAMED(filters_match_a_plain_sampler),
              NAMED(other_lookups_match),
              NAMED(wild_coordinates_stay_in_the_texture),
              NAMED(triangles_match_ray_casting),
              NAMED(samples_match_ray_casting),
              NAMED(shared_edges_cover_each_pixel_once),
              NAMED(closed_meshes_round_the_eye_leave_no_hole),
              NAMED(points_are_squares),
              NAMED(lines_cover_one_pixel_of_each_step),
              NAMED(wild_draws_stay_in_their_scissor),
              NAMED(a_million_triangles_fit_in_one_tile),
              NAMED(the_largest_target_is_exact_in_its_corners)};

int main(int count, char **arguments) {
    int done = 0;
    for (size_t i = 0; i < COUNT_OF(CHECKS); i++) {
        if (count > 1 && !strstr(CHECKS[i].name, arguments[1])) continue;
        const uint64_t first = run(CHECKS[i].check, 1, CPU_ISA_BEST);
        CHECK(run(CHECKS[i].check, 5, CPU_ISA_BEST) == first, "%s differs on 5 threads", CHECKS[i].name);
        CHECK(!DIORAMA_AVX2 || run(CHECKS[i].check, 2, CPU_ISA_PORTABLE) == first,
              "%s differs on 2 threads without AVX2", CHECKS[i].name);
        printf("%016" PRIx64 " %s\n", first, CHECKS[i].name);
        fflush(stdout);
        done++;
    }
    CHECK(done > 0, "no check has that name");
    return 0;
}
