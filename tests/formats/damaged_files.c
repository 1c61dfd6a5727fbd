// Whatever happens to a file, it gives either an error that names it or a model that is safe to draw.
#include "base/random.h"
#include "formats/sample_gltf.h"

#include <unistd.h>

enum { ROUNDS = 1500 };

static const char OBJ[] =
    "mtllib m.mtl\nv 0 0 0 1 0 0\nv 1 0 0\nv 1 1e0 0\nv .5 .2 0\nv 0 1 0\nvt 0 0\nvt 1 1\nvn 0 0 1\n"
    "#MRGB ff102030\nusemtl a b\ns 1\nf 1/1 2/2 3/1 \\\n 4/2 5/1\ns off\nf -1//1 -2//1 -3//1\n"
    "usemtl c\nf 1 2 3 4\nl 1/1 2/2 3\np 4 5\n";
static const char MTL[] = "newmtl a b\nKd 1 0.5 0\nNs 10\nd -halo 0.5\nmap_Kd -o 1 2 3 -clamp on \"a b.png\"\n"
                          "bump -imfchan g a b.png -bm 2\nnewmtl c\nmap_d -s 2 a b.png\nPr 0.2\n";

// Mostly changes digits, which keeps the syntax and so reaches the checks behind it.
static size_t damage(uint8_t *bytes, size_t size, random_stream *random) {
    static const char punctuation[] = "-./\\ \n#e\"[]{},";
    size_t at = random_below(random, (uint32_t)size);
    switch (random_below(random, 8)) {
    case 0: return at + 1;
    case 1: bytes[at] = (uint8_t)random_bits(random); break;
    case 2: bytes[at] = (uint8_t)punctuation[random_below(random, sizeof punctuation)]; break;
    default:
        while (at + 1 < size && (bytes[at] < '0' || bytes[at] > '9')) at++;
        bytes[at] = (uint8_t)('0' + random_below(random, 10));
    }
    return size;
}

static void try_damaged(const char *name, const void *original, size_t size, const char *path) {
    random_stream random = random_start(7, size);
    int accepted = 0;
    for (int round = 0; round < ROUNDS; round++) {
        uint8_t *bytes = copy_bytes(original, size);
        size_t kept = size;
        for (int i = 0; i <= round % 3; i++) kept = damage(bytes, kept, &random);
        unlink(scratch_path(name)); // Replacing a file makes some file systems wait for the disk.
        scratch_bytes(name, bytes, kept);
        free(bytes);
        loaded file = try_load(path);
        if (!file.source) ASSERT_CONTAINS(file.message, path);
        if (file.pose) assert_sound(file.pose);
        accepted += file.pose != NULL;
        unload(&file);
    }
    assert_in_range(accepted, ROUNDS / 50, ROUNDS - ROUNDS / 50);
}

TEST(damaged_glb) {
    byte_array glb = sample_glb();
    try_damaged("m.glb", glb.items, glb.count, scratch_path("m.glb"));
    for (size_t size = 0; size < glb.count; size += 53) assert_refused(scratch_bytes("m.glb", glb.items, size), "");
    free(glb.items);
}

TEST(damaged_buffer) { try_damaged("m.bin", &SAMPLE_BUFFER, sizeof SAMPLE_BUFFER, sample_file("", "")); }

TEST(damaged_obj_and_mtl) {
    sample_file("", "");
    try_damaged("m.mtl", MTL, strlen(MTL), scratch_text("m.obj", OBJ));
    scratch_text("m.mtl", MTL);
    try_damaged("m.obj", OBJ, strlen(OBJ), scratch_path("m.obj"));
}

RUN_TESTS(cmocka_unit_test(damaged_glb), cmocka_unit_test(damaged_buffer), cmocka_unit_test(damaged_obj_and_mtl))
