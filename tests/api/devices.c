// A whole renderer on the CPU device: its bytes are the same however it runs, in a forked child too.
#include "support/pictures.h"

#include "base/cores.h"
#include "base/hash.h"

#include <sys/wait.h>
#include <unistd.h>

enum { WIDTH = 161, HEIGHT = 91 };

static dio_renderer *cpu_renderer(int threads) {
    return dio_renderer_create_with(&(dio_renderer_options){"cpu", .threads = threads}, NULL);
}

/// 0 after a failure.
static uint64_t picture_hash(dio_renderer *renderer, dio_scene *scene) {
    dio_image *drawn = dio_render(renderer, scene, &(dio_render_options){WIDTH, .height = HEIGHT}, NULL);
    const uint64_t hash = drawn ? hash_bytes(0, dio_image_pixels(drawn), (size_t)4 * WIDTH * HEIGHT) : 0;
    dio_image_destroy(drawn);
    return hash;
}

TEST(a_world_is_the_same_on_any_threads_and_without_avx2) {
    static const struct {
        int threads;
        const char *isa;
    } ways[] = {{1, ""}, {5, ""}, {2, "portable"}};
    dio_scene *scene = scene_from("lagoon", NULL);
    uint64_t hashes[COUNT_OF(ways)];
    for (size_t i = 0; i < COUNT_OF(ways); i++) {
        setenv("DIORAMA_ISA", ways[i].isa, true);
        dio_renderer *renderer = cpu_renderer(ways[i].threads);
        ASSERT_CONTAINS(dio_renderer_driver(renderer), text_of("%s, %d thread", ways[i].isa, ways[i].threads));
        hashes[i] = picture_hash(renderer, scene);
        REQUIRE(hashes[i] != 0 && hashes[i] == hashes[0], "%s draws other bytes", dio_renderer_driver(renderer));
        dio_renderer_destroy(renderer);
    }
    unsetenv("DIORAMA_ISA");
}

TEST(renderers_from_before_and_after_a_fork_work_in_the_child) {
    dio_scene *scene = scene_of("{'environment': {'color': 1}, 'objects': [{'type': 'sphere'}]}");
    dio_renderer *before = cpu_renderer(3);
    const uint64_t wanted = picture_hash(before, scene);
    assert_true(wanted != 0);
    const pid_t child = fork();
    if (child == 0) {
        alarm(120); // A child that waited for its parent's threads would hang.
        dio_renderer *after = cpu_renderer(3);
        const int failures = (picture_hash(before, scene) != wanted) + 2 * (picture_hash(after, scene) != wanted);
        dio_renderer_destroy(before);
        dio_renderer_destroy(after);
        _exit(failures);
    }
    int status = -1;
    assert_int_equal(waitpid(child, &status, 0), child);
    assert_int_equal(status, 0);
    assert_true(picture_hash(before, scene) == wanted);
    dio_renderer_destroy(before);
}

TEST(the_tightest_cgroup_quota_counts) {
    const char *root = scratch_path("cgroup");
    scratch_text("cgroup/cpu.max", "max 100000\n");
    scratch_text("cgroup/pod/cpu.max", "250000 100000\n");
    scratch_text("cgroup/pod/loose/cpu.max", "800000 100000\n");
    scratch_text("cgroup/pod/tight/cpu.max", "5000 100000\n");
    scratch_text("cgroup/old/cpu.cfs_quota_us", "200000\n");
    scratch_text("cgroup/old/cpu.cfs_period_us", "50000\n");
    scratch_text("cgroup/old/free/cpu.cfs_quota_us", "-1\n");
    scratch_text("cgroup/old/free/cpu.cfs_period_us", "100000\n");
    scratch_text("cgroup/damaged/cpu.max", "100000 0\n");
    static const struct {
        const char *group;
        int cores;
    } cases[] = {{"/", 0},           {"/pod", 3},      {"/pod/loose", 3}, {"/pod/tight", 1},
                 {"/pod/absent", 3}, {"/old/free", 4}, {"/old", 4},       {"/damaged", 0}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) ASSERT_NEAR(cgroup_quota(root, cases[i].group), cases[i].cores, 0);
}

RUN_TESTS(cmocka_unit_test(a_world_is_the_same_on_any_threads_and_without_avx2),
          cmocka_unit_test(renderers_from_before_and_after_a_fork_work_in_the_child),
          cmocka_unit_test(the_tightest_cgroup_quota_counts))
