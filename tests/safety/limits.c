// Past each limit of docs/limits.md, the program refuses within a second and within 2 GiB.
#include "support/pictures.h"
#include "support/program.h"

#include <sys/resource.h>
#include <unistd.h>

#ifdef __SANITIZE_ADDRESS__
enum { SANITIZED = true }; // That reserves terabytes, and is slower.
#else
enum { SANITIZED = false };
#endif

static double childrens_seconds(void) {
    struct rusage used;
    getrusage(RUSAGE_CHILDREN, &used);
    return (double)(used.ru_utime.tv_sec + used.ru_stime.tv_sec) +
           1e-6 * (double)(used.ru_utime.tv_usec + used.ru_stime.tv_usec);
}

// It counts processor time, which a busy machine does not stretch.
static void assert_refused(const char *expected, const char *const *arguments) {
    struct rlimit usual;
    getrlimit(RLIMIT_AS, &usual);
    if (!SANITIZED) setrlimit(RLIMIT_AS, &(struct rlimit){(rlim_t)2 << 30, usual.rlim_max});
    double start = childrens_seconds();
    outcome run = run_program("DIORAMA_THREADS=2", arguments);
    double seconds = childrens_seconds() - start;
    setrlimit(RLIMIT_AS, &usual);
    ASSERT_CONTAINS(run.errors, expected);
    assert_int_not_equal(run.status, 0);
    REQUIRE(SANITIZED || seconds < 1, "it took %.2f s to say: %s", seconds, run.errors);
}

#define REFUSED(expected, ...) assert_refused(expected, (const char *const[]){__VA_ARGS__, "--strict", NULL})
#define FILE_REFUSED(expected, name, ...) REFUSED(expected, "info", scratch_json(name, __VA_ARGS__))
#define OBJECT_REFUSED(expected, keys) FILE_REFUSED(expected, "a.json", "{'objects': [{" keys "}]}")
#define GLTF_REFUSED(expected, keys, ...) \
    FILE_REFUSED(expected, "a.gltf", "{'asset': {'version': '2.0'}, " keys "}", __VA_ARGS__)

/// With each # replaced by the copy's number.
static const char *repeated(const char *text, int count) {
    text_builder all = {0};
    RESERVE(all, (size_t)count * (strlen(text) + 1));
    for (int i = 0; i < count; i++)
        for (const char *at = text; *at; at++) {
            if (*at == '#')
                text_append(&all, "%d", i);
            else
                PUSH(all, *at);
        }
    PUSH(all, '\0');
    return keep_until_end(all.items, free);
}

static const char *hollow_file(const char *name, off_t size) {
    const char *path = scratch_text(name, "");
    assert_int_equal(truncate(path, size), 0);
    return path;
}

TEST(files_and_json) {
    REFUSED("limit of 8 GiB", "info", hollow_file("large.obj", ((off_t)8 << 30) + 1));
    REFUSED("limit of 1024 MiB", "info", hollow_file("large.json", (1 << 30) + 1));
    FILE_REFUSED("limit of 256 levels", "a.json", "%s", repeated("[", 100000));
    FILE_REFUSED("limit of 8388608 objects", "a.json", "[%s{}]", repeated("{},", 1 << 23));
    if (!SANITIZED) FILE_REFUSED("not enough memory", "a.json", "[%s{}]", repeated("{},", 3000000));
    FILE_REFUSED("version: the scene is of version 2", "a.json", "{'novelty': 1, 'version': 2}");
    FILE_REFUSED("a.json: version: the scene is of version 2", "b.json", "{'objects': [{'file': 'a.json'}]}");
}

TEST(pictures) {
    scratch_text("wide.hdr", "#?RADIANCE\n\n-Y 1 +X 32769\n");
    FILE_REFUSED("limit of 32768 a side", "a.json", "{'environment': {'image': 'wide.hdr'}}");
    for (int i = 0; i < 9; i++) scratch_text(text_of("%d.hdr", i), "#?RADIANCE\n\n-Y 16384 +X 16384\n");
    const char *total = "textures together are past the limit of 2147483648 pixels";
    GLTF_REFUSED(total, "'images': [%s{}], 'textures': [%s{}], 'materials': [%s{}]", repeated("{'uri': '#.hdr'},", 9),
                 repeated("{'source': #},", 9), repeated("{'emissiveTexture': {'index': #}},", 9));
    scratch_text("a.mtl", repeated("newmtl #\nmap_Kd #.hdr\n", 9));
    FILE_REFUSED(total, "a.obj", "mtllib a.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\n%s", repeated("usemtl #\nf 1 2 3\n", 9));
    FILE_REFUSED(total, "a.json", "{'objects': [%s{}]}", repeated("{'material': {'arm_map': '#.hdr'}},", 9));
    FILE_REFUSED(total, "b.json", "{'objects': [{'file': 'a.json'}]}");
    // One image counts once.
    if (!SANITIZED)
        FILE_REFUSED("0.hdr: not enough memory", "a.json", "{'objects': [%s{}]}",
                     repeated("{'material': {'arm_map': '0.hdr'}},", 9));
}

#define POSITIONS "'accessors': [{'componentType': 5126, 'type': 'VEC3', 'count': %d%s}], "
#define PRIMITIVE "{'attributes': {'POSITION': 0}},"

TEST(gltf_expansion) {
    const char *expands = "would expand past the limit";
    GLTF_REFUSED("limit of 134217728", POSITIONS "'meshes': [{'primitives': [" PRIMITIVE "{}]}]", 200000000, "");
    GLTF_REFUSED(expands, POSITIONS "'meshes': [{'primitives': [%s{}]}]", 3000000, "", repeated(PRIMITIVE, 1000));
    GLTF_REFUSED(expands,
                 POSITIONS "'meshes': [{'primitives': [" PRIMITIVE
                           "{}]}], 'buffers': [{'uri': 'data:,a', 'byteLength': "
                           "1}], 'bufferViews': [{'extensions': {'EXT_meshopt_compression': {'buffer': 0, "
                           "'byteLength': 1, 'mode': 'ATTRIBUTES', 'byteStride': 12, 'count': 100000000}}}]",
                 3, ", 'bufferView': 0");
    // A file that is named often raises the limit once.
    hollow_file("a.bin", 1 << 20);
    GLTF_REFUSED(expands,
                 POSITIONS "'meshes': [{'primitives': [" PRIMITIVE "{}]}], 'buffers': [%s{}], 'bufferViews': [%s{}], "
                           "'images': [%s{}], 'textures': [%s{}], 'materials': [%s{}]",
                 130000000, "", repeated("{'uri': 'a.bin', 'byteLength': 1},", 100),
                 repeated("{'buffer': #, 'byteLength': 1},", 100), repeated("{'bufferView': #},", 100),
                 repeated("{'source': #},", 100), repeated("{'emissiveTexture': {'index': #}},", 100));
}

TEST(draco_expansion) {
    if (!DIORAMA_DRACO) skip();
    // Headers of both methods, and then counts of 268 million.
    static const char *const starts[] = {"DRACO%02%02%01%00%00%00", "DRACO%02%02%01%01%00%00%00"};
    for (size_t i = 0; i < COUNT_OF(starts); i++)
        GLTF_REFUSED("decoding would take more than the limit",
                     POSITIONS "'meshes': [{'primitives': [{'attributes': {'POSITION': 0}, 'extensions': "
                               "{'KHR_draco_mesh_compression': {'bufferView': 0}}}]}], 'bufferViews': [{'buffer': 0, "
                               "'byteLength': 22}], 'buffers': [{'byteLength': 22, 'uri': 'data:,%s%s'}]",
                     3, "", starts[i], "%ff%ff%ff%7f%ff%ff%ff%7f%00%00%00");
}

TEST(counts_in_obj) {
    FILE_REFUSED("limit of 65536", "a.obj", "%s", repeated("usemtl #\n", 65537));
    FILE_REFUSED("limit of 1024", "a.obj", "%s", repeated("mtllib #.mtl\n", 1025));
    FILE_REFUSED("cannot read", "a.obj", "mtllib %sa.mtl\nv 0 0 0\np 1\n", repeated("../", 1300));
}

TEST(counts_in_scenes) {
    FILE_REFUSED("limit of 1048576 objects", "a.json", "{'objects': [%s0]}", repeated("0,", 1 << 20));
    OBJECT_REFUSED("limit of 2097152", "'repeat': [{'count': 100000}, {'count': 100000}]");
    OBJECT_REFUSED("32768 lights", "'type': 'point_light', 'repeat': {'count': 32769}");
    OBJECT_REFUSED("limit of 8193", "'type': 'terrain', 'noise': {'resolution': 8194}");
    OBJECT_REFUSED("limit of 2097152", "'type': 'particles', 'rate': 1000000, 'life': 60");
    OBJECT_REFUSED("limit of 20000", "'type': 'swarm', 'count': 20001");
    FILE_REFUSED("limit of 1000000", "a.json",
                 "{'objects': [{'type': 'plane', 'name': 'a', 'size': 1000}, "
                 "{'type': 'scatter', 'on': 'a', 'density': 100, 'children': [{}]}]}");
    FILE_REFUSED("too long a chain", "a.json", "{'objects': [{'name': 'top', %s'type': 'plane'}]}",
                 repeated("'on': '#'}, {'name': '#', ", 20000));
    scratch_json("0.json", "{'objects': [%s{}]}", repeated("{},", 99));
    for (int i = 1; i <= 9; i++)
        scratch_json(text_of("%d.json", i), "{'objects': [%s{}]}",
                     repeated(text_of("{'file': '%d.json'},", i - 1), 10));
    REFUSED("limit of 100000 objects", "info", scratch_path("9.json"));
}

TEST(trees) {
    static const char grammar[] =
        "{'iterations': %d, 'LSystem': {'Start': 'F', 'Rules': [{'Input': 'F', 'Output': '%s'}]}}";
    FILE_REFUSED("from 0 to 64", "a.json", grammar, 65, "F");
    FILE_REFUSED("limit of 2000000", "a.json", grammar, 64, "FF");
    FILE_REFUSED("limit of 200000", "a.json", grammar, 18, "FF");
    FILE_REFUSED("limit of 256", "a.json", grammar, 64, "[[[[[F]]]]]");
}

TEST(times_and_outputs) {
    const char *still = scratch_json("still.json", "{'objects': [{'type': 'sphere', 'repeat': {'count': 100000}}]}");
    const char *moving = scratch_json("moving.json", "{'objects': [{'type': 'swarm'}]}");
    REFUSED("1000000 seconds", "info", still, "--time", "1000001");
    REFUSED("limit of 86400 seconds", "info", moving, "--time", "86401");
    REFUSED("16384", "render", moving, "--size", "16385x1", "-o", scratch_path("a.png"));
    REFUSED("67108864", "render", moving, "--size", "16384x16384", "-o", scratch_path("a.png"));
    REFUSED("limit of 30000000", "export", still, "-o", scratch_path("a.obj"));
    if (DIORAMA_SOUND)
        REFUSED("3600 seconds", "render", moving, "--frames", "0:108001", "--audio", scratch_path("a.wav"));
}

TEST(a_replay_in_any_order_loads_in_linear_time) {
    text_builder events = {0};
    for (int i = 100000; i > 0; i--) text_append(&events, "{'time': %d, 'press': 'a'},", i);
    REFUSED("[100000].press", "info", scratch_json("empty.json", "{}"), "--inputs",
            scratch_json("replay.json", "[%s{'press': '?!'}]", (char *)keep_until_end(events.items, free)));
}

TEST(what_is_left_out_of_the_picture_is_a_warning) {
    static const char lamps[] =
        "{'objects': [{'type': 'point_light', 'shadow': true, 'repeat': {'count': 31}}, "
        "{'type': 'spot_light', 'shadow': true, 'repeat': {'count': %d}}, {'type': 'point_light'}]}";
    scene_of(lamps, 6);
    ASSERT_CONTAINS(scene_error(lamps, 7), "more than 192 faces");
    static const char probes[] = "{'objects': [{'type': 'probe', 'repeat': {'count': %d}}]}";
    scene_of(probes, 4);
    outcome run = DIORAMA("info", scratch_json("probes.json", probes, 5), "--time", "1");
    ASSERT_STATUS(run, 0);
    ASSERT_CONTAINS(run.errors, "only the first 4 probes");
    assert_ptr_equal(strchr(run.errors, '\n'), strrchr(run.errors, '\n'));
}

RUN_TESTS(cmocka_unit_test(files_and_json), cmocka_unit_test(pictures), cmocka_unit_test(gltf_expansion),
          cmocka_unit_test(draco_expansion), cmocka_unit_test(counts_in_obj), cmocka_unit_test(counts_in_scenes),
          cmocka_unit_test(trees), cmocka_unit_test(times_and_outputs),
          cmocka_unit_test(a_replay_in_any_order_loads_in_linear_time),
          cmocka_unit_test(what_is_left_out_of_the_picture_is_a_warning))
