// Gives each input to one parser as a file, through the public API, with all reads confined to a scratch folder.
// Usage: fuzzer --parser=NAME --folder=COPY_OF_FUZZ_FILES [libFuzzer's flags] CORPUS_OR_FILE...
#include "images.h"
#include "libfuzzer.h"

#include "../app/messages.h"
#include "../app/views.h"
#include "base/json.h"
#include "formats/assimp/collada.h"
#include "formats/sniff.h"

#include <diorama/diorama.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>
#include <zip.h>

typedef struct parser {
    const char *name;
    const char *input; ///< The file that gets the bytes, or null if they are read from memory.
    const char *scene; ///< The file that is loaded, which is or names the input.
    bool is_replay;
} parser;

static const parser parsers[] = {
    {"gltf", "input.gltf", "gltf.json", false},
    {"obj", "input.obj", "obj.json", false},
    {"mtl", "input.mtl", "mtl.json", false},
    {"scene", "input.json", "input.json", false},
    {"lsystem", "input.json", "lsystem.json", false},
    {"replay", "input.json", "replay.json", true},
    {"fbx", "input.fbx", "input.fbx", false},
    {"collada", NULL, NULL, false},
    {"ply", "input.ply", "input.ply", false},
    {"stl", "input.stl", "input.stl", false},
    {"off", "input.off", "input.off", false},
    {"3mf", "input.3mf", "input.3mf", false},
    {"npy", "input.npy", "npy.json", false},
    {"dds", NULL, NULL, false},
    {"ktx2", NULL, NULL, false},
    {"tiff", NULL, NULL, false},
    {"sniff", NULL, NULL, false},
    {"views", "input.json", "input.json", false},
};

static const parser *chosen;
static char *folder, *input_path, *scene_path;

static void require(bool condition, const char *fault) {
    if (condition) return;
    fprintf(stderr, "fuzzer: %s\n", fault);
    abort();
}

static const char *find_flag(char **arguments, const char *start) {
    for (; *arguments; arguments++)
        if (strncmp(*arguments, start, strlen(start)) == 0) return *arguments + strlen(start);
    return "";
}

int LLVMFuzzerInitialize(const int *argument_count, char ***arguments) {
    (void)argument_count;
    for (size_t i = 0; i < COUNT_OF(parsers); i++)
        if (strcmp(parsers[i].name, find_flag(*arguments, "--parser=")) == 0) chosen = &parsers[i];
    folder = realpath(find_flag(*arguments, "--folder="), NULL);
    require(chosen && folder, "it needs --parser=NAME and --folder=FOLDER; see fuzz/campaign.py");
    if (!chosen->input) return 0;
    input_path = format_text("%s/%s", folder, chosen->input);
    scene_path = format_text("%s/%s", folder, chosen->scene);
    setenv("DIORAMA_THREADS", "1", true);
    return 0;
}

// Returns the count of triangles.
static size_t check_description(dio_scene *scene) {
    json_object *description = json_tokener_parse(dio_scene_describe(scene));
    require(description != NULL, "the scene's description is not JSON");
    size_t triangles = json_object_get_uint64(json_member(description, "triangles"));
    json_object_put(description);
    return triangles;
}

// Whatever is accepted must export to a file that is accepted in turn, or be refused.
static void check_export(const dio_scene *scene, const char *suffix) {
    char *path = format_text("%s/exported.%s", folder, suffix);
    unlink(path);
    dio_error error = {0};
    if (dio_scene_export(scene, path, NULL)) {
        dio_scene *again = dio_scene_load_confined(folder, path, NULL, &error);
        require(again != NULL, error.message);
        dio_scene_destroy(again);
    }
    free(path);
}

// Checksums would stop nearly every mutation of an archive. So an input that is none holds the parts, between tildes.
static bool write_3mf(const char *path, const uint8_t *bytes, size_t size) {
    static const char *const names[] = {"3D/3dmodel.model", "3D/part.model", "_rels/.rels", "3D/a.png"};
    zip_t *archive = zip_open(path, ZIP_CREATE, NULL);
    for (size_t i = 0, at = 0; archive && i < COUNT_OF(names) && at < size; i++) {
        const uint8_t *end = memchr(bytes + at, '~', size - at);
        const size_t length = end ? (size_t)(end - bytes) - at : size - at;
        zip_file_add(archive, names[i], zip_source_buffer(archive, bytes + at, length, false), 0);
        zip_set_file_compression(archive, i, ZIP_CM_STORE, 0);
        at += length + 1;
    }
    return archive && zip_close(archive) == 0;
}

// Only the rewriting, which runs in the host's process. Assimp itself is isolated instead.
static int fuzz_collada(const file_data *input) {
#if DIORAMA_ASSIMP
    byte_array plain = {0};
    report outcome = {0};
    require(collada_make_plain("input.dae", input, &plain, &outcome) || *outcome.error, "a failure has no message");
    free(plain.items);
#else
    require(!input, "COLLADA needs a build with Assimp");
#endif
    return 0;
}

static int fuzz_sniffing(const uint8_t *bytes, size_t size) {
    const char *suffix = sniff_suffix(bytes, size);
    char *name = format_text("input.%s", suffix ? suffix : "json");
    require(strcmp(name, "input.json") == 0 || dio_is_model_name(name), "no reader takes that suffix");
    free(name);
    return 0;
}

static int fuzz_views(void) {
    options chosen = {.views = input_path, .width = 64, .height = 48};
    view_set views;
    const bool ok = views_read(&chosen, &views) == EXIT_DONE;
    for (long i = 0; ok && i < views.count; i++) {
        dio_camera camera;
        views_aim(&views, NULL, i, &chosen, &camera);
        require(chosen.width > 0 && chosen.height > 0, "a view has no pixels");
    }
    views_free(&views);
    return 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    if (strcmp(chosen->name, "collada") == 0) return fuzz_collada(&(file_data){.bytes = bytes, .size = size});
    if (strcmp(chosen->name, "sniff") == 0) return fuzz_sniffing(bytes, size);
    if (!chosen->input) {
        const char *fault = fuzz_image(bytes, size);
        require(!fault, fault);
        return 0;
    }
    unlink(input_path); // Replacing a file makes some file systems wait for the disk.
    if (strcmp(chosen->name, "3mf") == 0 && size > 0 && bytes[0] != 'P') {
        require(write_3mf(input_path, bytes, size), "cannot write the archive");
    } else {
        FILE *file = fopen(input_path, "wb");
        require(file && fwrite(bytes, 1, size, file) == size && fclose(file) == 0, "cannot write the input");
    }

    if (strcmp(chosen->name, "views") == 0) return fuzz_views();

    dio_error error = {0};
    dio_scene *scene = dio_scene_load_confined(folder, scene_path, NULL, &error);
    require(scene || !chosen->is_replay, error.message);
    bool ok = scene && (!chosen->is_replay || dio_scene_load_inputs(scene, input_path, &error)) &&
              dio_scene_set_time(scene, 0.3, &error);
    size_t triangles = ok ? check_description(scene) : SIZE_MAX;
    static const char *const exports[8] = {"glb", "obj", "json"}; // Most inputs get none, since it is slow.
    const char *suffix = exports[size % COUNT_OF(exports)];
    if (suffix && triangles > 0 && triangles < 1000) check_export(scene, suffix);
    require(ok || strstr(error.message, folder) || strstr(error.message, "builtin:/"), error.message); // Names a file.
    dio_scene_destroy(scene);
    return 0;
}
