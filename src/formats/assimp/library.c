#include "formats/assimp/library.h"

#include "base/text.h"

#include <assimp/cfileio.h>
#include <assimp/config.h>
#include <dlfcn.h>
#include <string.h>

bool assimp_load(assimp_library *library, report *report) {
    void *handle = dlopen(ASSIMP_LIBRARY_NAME, RTLD_NOW | RTLD_NODELETE);
    if (!handle) return FAIL(report, "this format needs Assimp, which is not installed: %s", dlerror());
    bool complete = true;
#define FIND(name) complete &= (library->name = dlsym(handle, #name)) != NULL;
    ASSIMP_FUNCTIONS(FIND)
#undef FIND
    dlclose(handle);
    return complete || FAIL(report, "%s lacks a function that is needed", ASSIMP_LIBRARY_NAME);
}

/// The one file that Assimp is given.
typedef struct offered_file {
    struct aiFileIO functions; ///< First, since Assimp hands its address back.
    const char *name;
    const file_data *data;
} offered_file;

typedef struct open_file {
    struct aiFile functions; ///< First, since Assimp hands its address back.
    const file_data *data;
    size_t at;
} open_file;

static size_t read_items(struct aiFile *handle, char *items, size_t size, size_t count) {
    open_file *file = (open_file *)handle;
    size_t left = size ? (file->data->size - file->at) / size : 0;
    if (count > left) count = left;
    if (count) memcpy(items, file->data->bytes + file->at, count * size);
    file->at += count * size;
    return count;
}

static size_t tell_place(struct aiFile *handle) { return ((open_file *)handle)->at; }
static size_t tell_size(struct aiFile *handle) { return ((open_file *)handle)->data->size; }

static enum aiReturn seek(struct aiFile *handle, size_t offset, enum aiOrigin origin) {
    open_file *file = (open_file *)handle;
    size_t place = offset + (origin == aiOrigin_SET ? 0 : origin == aiOrigin_CUR ? file->at : file->data->size);
    if (place > file->data->size) return aiReturn_FAILURE;
    file->at = place;
    return aiReturn_SUCCESS;
}

static struct aiFile *open_offered(struct aiFileIO *functions, const char *name, const char *mode) {
    const offered_file *offered = (const offered_file *)functions;
    if (mode[0] != 'r' || strcmp(name, offered->name) != 0) return NULL;
    open_file *file = NEW(open_file);
    file->functions =
        (struct aiFile){.ReadProc = read_items, .TellProc = tell_place, .FileSizeProc = tell_size, .SeekProc = seek};
    file->data = offered->data;
    return &file->functions;
}

static void close_offered(struct aiFileIO *functions, struct aiFile *file) {
    (void)functions;
    free(file);
}

static void explain(const char *cause, report *report) {
    if (strstr(cause, "bad_alloc") || strstr(cause, "bad_array_new_length") || strstr(cause, "max_size")) {
        report_error(report, "the file is damaged, or needs more memory than the limit for its size");
        return;
    }
    // Assimp's message may quote the file.
    char *text = text_to_utf8(cause, strnlen(cause, 300));
    for (char *letter = text; *letter; letter++)
        if ((unsigned char)*letter < ' ') *letter = ' ';
    report_error(report, "Assimp cannot read it: %s", text);
    free(text);
}

const struct aiScene *assimp_import(const assimp_library *library, const char *path, const file_data *file,
                                    report *report) {
    // Just one importer claims each of our suffixes, so Assimp never guesses from the content. That for PMX ignores the
    // functions in Assimp 5.2 and opens the file again by name; file_open has allowed that path by now.
    offered_file offered = {{.OpenProc = open_offered, .CloseProc = close_offered}, path, file};
    struct aiPropertyStore *settings = library->aiCreatePropertyStore();
    library->aiSetImportPropertyInteger(settings, AI_CONFIG_IMPORT_NO_SKELETON_MESHES, true);
    const struct aiScene *scene = library->aiImportFileExWithProperties(path, 0, &offered.functions, settings);
    if (!scene) explain(library->aiGetErrorString(), report);
    return scene;
}
