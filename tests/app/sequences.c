// Many inputs, shards, resuming and video.
#include "folders.h"
#include "support/pictures.h"
#include "support/program.h"

#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

static const char PROGRAM[] = BUILD_FOLDER "/diorama", PARALLEL_RECIPE[] = SOURCE_FOLDER "/recipes/parallel.sh";

static const char *tile(const char *name) {
    return scratch_json(
        name,
        "{'environment': {'background': 'transparent'}, 'post': {'tonemap': 'none', 'antialias': 'none'},"
        "'camera': {'position': [0, 3, 0], 'target': [0, 0, 0], 'up': [0, 0, -1], 'orthographic': 2}, 'objects': ["
        "{'type': 'plane', 'size': [1, 4], 'position': {'keys': [[0, [-0.5, 0, 0]], [0.2, [0.5, 0, 0]]]},"
        "'material': {'unlit': true, 'base_color': '#20a040'}}]}");
}

// Another program, with its output in the scratch file "said". Returns 0 if it is not installed.
static pid_t start(const char *const *words) {
    posix_spawn_file_actions_t streams;
    posix_spawn_file_actions_init(&streams);
    posix_spawn_file_actions_addopen(&streams, STDOUT_FILENO, scratch_path("said"), O_WRONLY | O_CREAT | O_TRUNC, 0666);
    pid_t child = 0;
    int failure = posix_spawnp(&child, words[0], &streams, NULL, (char **)words, environ);
    posix_spawn_file_actions_destroy(&streams);
    return failure ? 0 : child;
}

#define START(...) start((const char *const[]){__VA_ARGS__, NULL})

static const char *output_of(pid_t child) {
    int status = 0;
    REQUIRE(child && waitpid(child, &status, 0) == child && status == 0, "a tool ended with status %d", status);
    return file_text(scratch_path("said"));
}

static void need(const char *tool, const char *version_flag) {
    pid_t child = START(tool, version_flag);
    if (!child) {
        print_message("%s is not installed\n", tool);
        skip();
    }
    output_of(child);
}

TEST(a_bad_input_does_not_stop_the_others) {
    const char *bad = scratch_text("bad.glb", "glTF"), *folder = scratch_path("many/");
    outcome run = DIORAMA("render", bad, tile("a.json"), "nowhere", tile("b.c.json"), "--size", "8x8", "-o",
                          text_of("%s{name}/{frame:2}.png", folder));
    ASSERT_STATUS(run, 1);
    ASSERT_CONTAINS(run.errors, bad);
    ASSERT_CONTAINS(run.errors, "2 of 4 inputs failed");
    assert_int_equal(files_in("many"), 2);
    assert_true(same_files("many/a/00.png", "many/b.c/00.png"));
}

TEST(mistakes_are_found_before_anything_is_loaded) {
    const char *named = scratch_path("early/{name}.png"), *film = scratch_path("early/film.mp4");
    ASSERT_STATUS(DIORAMA("render", "one/x.glb", "two/x.obj", "-o", named), 2);
    ASSERT_STATUS(DIORAMA("render", "x.glb", "-o", named, "--id", named), 2);
    ASSERT_STATUS(DIORAMA("render", "x.glb", "-o", named, "--shard", "2/2"), 2);
    ASSERT_STATUS(DIORAMA("render", "x.glb", "-o", film, "--shard", "0/2"), 2);
    ASSERT_STATUS(DIORAMA("render", "x.glb", "-o", named, "--turntable"), 2);
    outcome run = DIORAMA("render", "x.glb", "-o", text_of("%sabsent/{frame}.png", scratch_path("early/")));
    ASSERT_STATUS(run, 1);
    ASSERT_CONTAINS(run.errors, "early/absent/");
    assert_int_equal(files_in("early"), 0);
}

#define SEQUENCE(folder)                                                                    \
    "render", tile("tile.json"), "--size", "16x16", "--frames", "1:6", "--turntable", "-o", \
        scratch_path(folder "/{frame}.png")

static void check_against_one_run(const char *folder) {
    if (files_in("whole") == 0) ASSERT_STATUS(DIORAMA(SEQUENCE("whole")), 0);
    assert_false(same_files("whole/1.png", "whole/2.png"));
    assert_int_equal(files_in(folder), 5);
    for (int i = 1; i < 6; i++) assert_true(same_files(text_of("whole/%d.png", i), text_of("%s/%d.png", folder, i)));
}

TEST(shards_make_up_the_sequence) {
    static const int files_after[] = {1, 3, 5};
    for (int i = 0; i < 3; i++) {
        ASSERT_STATUS(DIORAMA(SEQUENCE("shards"), "--shard", text_of("%d/3", i)), 0);
        assert_int_equal(files_in("shards"), files_after[i]);
    }
    check_against_one_run("shards");
    ASSERT_STATUS(DIORAMA(SEQUENCE("idle"), "--shard", "0/9"), 0);
    assert_int_equal(files_in("idle"), 0);
}

TEST(the_recipe_for_gnu_parallel_gives_the_same_frames) {
    need("parallel", "--version");
    setenv("DIORAMA", PROGRAM, true);
    setenv("PARALLEL_HOME", scratch_path("parallel-home/"), true);
    output_of(START(PARALLEL_RECIPE, "2", tile("tile.json"), "--size", "16x16", "--frames", "1:6", "--turntable", "-o",
                    scratch_path("it's {} $x/{frame}.png")));
    check_against_one_run("it's {} $x");
}

TEST(a_slurm_array_covers_every_shard_whatever_its_first_task) {
    static const char RECIPE[] = SOURCE_FOLDER "/recipes/slurm-array.sh";
    setenv("DIORAMA", "echo", true);
    for (int first = 0; first < 6; first++) {
        int shards_seen = 0;
        for (int task = first; task < first + 3; task++) {
            const char *said = output_of(START("env", text_of("SLURM_ARRAY_TASK_ID=%d", task),
                                               "SLURM_ARRAY_TASK_COUNT=3", text_of("SLURM_ARRAY_TASK_MIN=%d", first),
                                               text_of("SLURM_ARRAY_TASK_MAX=%d", first + 2), RECIPE));
            for (int shard = 0; shard < 3; shard++)
                if (strstr(said, text_of("--shard %d/3 ", shard))) shards_seen |= 1 << shard;
        }
        assert_int_equal(shards_seen, (1 << 3) - 1);
    }
}

TEST(skip_existing_writes_only_what_is_missing) {
    const char *kept = scratch_text("resume/2.png", "finished");
    scratch_text("resume/3.png", "");
    ASSERT_STATUS(DIORAMA(SEQUENCE("resume"), "--skip-existing", "--id", scratch_path("resume/{frame}.npy")), 0);
    assert_string_equal(file_text(kept), "finished");
    assert_int_equal(read_picture(scratch_path("resume/3.png"), DIO_CHANNEL_COLOR).width, 16);
    assert_int_equal(files_in("resume"), 10);
}

static bool has_hidden_file(const char *path) {
    DIR *listing = opendir(path);
    REQUIRE(listing, "cannot list %s", path);
    bool found = false;
    for (const struct dirent *entry = readdir(listing); entry; entry = readdir(listing))
        found |= strncmp(entry->d_name, ".diorama", strlen(".diorama")) == 0;
    closedir(listing);
    return found;
}

// The job is frozen for a second look, so that it is surely still writing when it dies.
static bool kill_in_mid_write(pid_t job, const char *folder) {
    int status = 0;
    while (waitpid(job, &status, WNOHANG) == 0) {
        if (!has_hidden_file(folder)) {
            usleep(100);
            continue;
        }
        kill(job, SIGSTOP);
        if (waitpid(job, &status, WUNTRACED) != job || !WIFSTOPPED(status)) break;
        kill(job, has_hidden_file(folder) ? SIGKILL : SIGCONT);
    }
    return WIFSIGNALED(status);
}

TEST(a_job_killed_in_mid_write_resumes_and_leaves_nothing) {
    const char *input = tile("tile.json"), *folder = scratch_path("killed/"),
               *output = scratch_path("killed/{frame}.exr");
#define JOB "render", input, "--size", "256x256", "--frames", "0:6", "--normal"
    bool caught = false;
    for (int attempt = 0; attempt < 20 && !caught; attempt++) {
        for (int i = 0; i < 6; i++) unlink(scratch_path(text_of("killed/%d.exr", i)));
        caught = kill_in_mid_write(START(PROGRAM, JOB, output), folder);
    }
    assert_true(caught && has_hidden_file(folder));
    ASSERT_STATUS(DIORAMA(JOB, output, "--skip-existing"), 0);
    ASSERT_STATUS(DIORAMA(JOB, scratch_path("unharmed/{frame}.exr")), 0);
    assert_int_equal(files_in("killed"), 6);
    for (int i = 0; i < 6; i++) assert_true(same_files(text_of("killed/%d.exr", i), text_of("unharmed/%d.exr", i)));
}

static const char *streams_of(const char *path) {
    return output_of(START("ffprobe", "-v", "error", "-count_frames", "-show_entries",
                           "stream=codec_type,width,height,nb_read_frames", "-of", "csv=p=0",
                           text_of("file:%s", path)));
}

TEST(videos_have_every_frame_in_its_colours_at_odd_sizes_and_under_odd_names) {
    need("ffmpeg", "-version");
    static const char *const cases[][2] = {
        {"-a:b.mp4", "video,34,32,7\n"}, {"pipe:1 %d.webm", "video,33,31,7\n"}, {"$(x);.GIF", "video,33,31,7\n"}};
    assert_int_equal(chdir(scratch_path("films/")), 0);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        ASSERT_STATUS(DIORAMA("render", tile("tile.json"), "--size", "33x31", "--frames", "0:7", "-o", cases[i][0]), 0);
        assert_string_equal(streams_of(cases[i][0]), cases[i][1]);
        output_of(START("ffmpeg", "-nostdin", "-v", "error", "-y", "-i", text_of("file:%s", cases[i][0]), "-update",
                        "1", scratch_path("last.png")));
        picture last = read_picture(scratch_path("last.png"), DIO_CHANNEL_COLOR);
        ASSERT_NEAR3(pixel_at(last, 25, last.height - 1).xyz, f3(0x20, 0xa0, 0x40), 8);
        ASSERT_NEAR3(pixel_at(last, 5, 15).xyz, f3(255, 255, 255), 8);
    }
    assert_int_equal(chdir("/"), 0);
    assert_int_equal(files_in("films"), 3);
}

TEST(a_video_has_the_scenes_sound) {
    need("ffmpeg", "-version");
    if (!DIORAMA_SOUND) skip();

    const char *input =
        scratch_json("loud.json", "{'objects': [{'type': 'sound', 'synth': 'wind', 'spatial': false}]}");
    static const char *const names[] = {"loud/a.mp4", "loud/a.webm"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        ASSERT_STATUS(DIORAMA("render", input, "--strict", "--size", "16x16", "--frames", "0:3", "--fps", "6", "-o",
                              scratch_path(names[i])),
                      0);
        const char *streams = streams_of(scratch_path(names[i]));
        ASSERT_CONTAINS(streams, "video,16,16,3\naudio");
    }
    assert_int_equal(files_in("loud"), 2);
}

TEST(a_gif_takes_the_rates_that_it_can_hold) {
    need("ffmpeg", "-version");
    const char *output = scratch_path("fast/a.gif");
    outcome run = DIORAMA("render", "absent.glb", "--fps", "120", "-o", output);
    ASSERT_STATUS(run, 2);
    ASSERT_CONTAINS(run.errors, "at most 100 frames a second");
    ASSERT_STATUS(
        DIORAMA("render", tile("tile.json"), "--size", "16x16", "--frames", "0:12", "--fps", "100", "-o", output), 0);
    assert_string_equal(streams_of(output), "video,16,16,12\n");
}

TEST(sigterm_does_not_wait_for_the_soundtrack) {
    if (!DIORAMA_SOUND) skip();
    const char *input = scratch_json("long.json", "{'objects': [{'type': 'sound', 'synth': 'wind'}]}"),
               *folder = scratch_path("stopped/");
    struct rusage usage;
    pid_t job =
        START(PROGRAM, "render", input, "--size", "16x16", "--frames", "0:108000", "-o", scratch_path("stopped/a.mp4"));
    int status = 0;
    while (!has_hidden_file(folder)) {
        REQUIRE(waitpid(job, &status, WNOHANG) == 0, "the job ended with status %d", status);
        usleep(1000);
    }
    usleep(100000);
    kill(job, SIGTERM);
    assert_int_equal(wait4(job, &status, 0, &usage), job);
    assert_true(WIFSIGNALED(status) && WTERMSIG(status) == SIGTERM);
    assert_int_equal(files_in("stopped"), 0);
    // The hour of sound is mixed into memory, so the peak tells how far the job came, on a machine of any speed.
    const long soundtrack_kilobytes = 3600L * 48 * 4;
    REQUIRE(usage.ru_maxrss < soundtrack_kilobytes, "it held %ld kB, so it mixed the whole hour", usage.ru_maxrss);
}

TEST(an_absent_or_failing_ffmpeg_is_reported_and_the_old_video_stays) {
    const char *output = scratch_text("failed/old.mp4", "the old film"),
               *path = text_of("PATH=%s", scratch_path("tools/"));
    const char *const arguments[] = {"render", tile("tile.json"), "--size", "16x16", "--frames", "0:3", "-o", output,
                                     NULL};
    outcome run = run_program(path, arguments);
    ASSERT_STATUS(run, 1);
    ASSERT_CONTAINS(run.errors, "ffmpeg program, which is not on the PATH");
    chmod(scratch_text("tools/ffmpeg", "#!/bin/sh\necho Unknown encoder >&2\nexit 3\n"), 0755);
    run = run_program(path, arguments);
    ASSERT_STATUS(run, 1);
    ASSERT_CONTAINS(run.errors, "status 3: Unknown encoder");
    assert_string_equal(file_text(output), "the old film");
    assert_int_equal(files_in("failed"), 1);
}

RUN_TESTS(cmocka_unit_test(a_bad_input_does_not_stop_the_others),
          cmocka_unit_test(mistakes_are_found_before_anything_is_loaded), cmocka_unit_test(shards_make_up_the_sequence),
          cmocka_unit_test(the_recipe_for_gnu_parallel_gives_the_same_frames),
          cmocka_unit_test(skip_existing_writes_only_what_is_missing),
          cmocka_unit_test(a_job_killed_in_mid_write_resumes_and_leaves_nothing),
          cmocka_unit_test(videos_have_every_frame_in_its_colours_at_odd_sizes_and_under_odd_names),
          cmocka_unit_test(a_video_has_the_scenes_sound),
          cmocka_unit_test(a_slurm_array_covers_every_shard_whatever_its_first_task),
          cmocka_unit_test(a_gif_takes_the_rates_that_it_can_hold),
          cmocka_unit_test(sigterm_does_not_wait_for_the_soundtrack),
          cmocka_unit_test(an_absent_or_failing_ffmpeg_is_reported_and_the_old_video_stays))
