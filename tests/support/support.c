#include "support/support.h"

#include "base/file.h"

#include <ftw.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

static char *scratch_folder;

typedef struct kept_thing {
    void *thing;
    void (*release)(void *thing);
} kept_thing;

static ARRAY(kept_thing) kept;

void *keep_until_end(void *thing, void (*release)(void *thing)) {
    PUSH(kept, (kept_thing){thing, release});
    return thing;
}

static char *keep(char *path) { return keep_until_end(path, free); }

const char *text_of(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char *text = NULL;
    int length = vasprintf(&text, format, arguments);
    va_end(arguments);
    REQUIRE(length >= 0, "no memory for a text");
    return keep(text);
}

const char *file_text(const char *path) {
    report report = {0};
    file_data file;
    REQUIRE(file_open(&any_file, path, &file, &report), "%s", report.error);
    char *text = keep(allocate(file.size + 1, 1));
    if (file.size) memcpy(text, file.bytes, file.size);
    file_close(&file);
    return text;
}

const char *scratch_path(const char *name) {
    if (!scratch_folder) {
        const char *parent = getenv("TMPDIR");
        scratch_folder = keep(format_text("%s/diorama-test-XXXXXX", parent ? parent : "/tmp"));
        REQUIRE(mkdtemp(scratch_folder), "cannot make %s", scratch_folder);
    }
    char *path = keep(format_text("%s/%s", scratch_folder, name));
    for (char *slash = strchr(path + strlen(scratch_folder), '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        mkdir(path, 0777);
        *slash = '/';
    }
    return path;
}

const char *scratch_bytes(const char *name, const void *bytes, size_t size) {
    const char *path = scratch_path(name);
    report report = {0};
    REQUIRE(file_write(path, bytes, size, &report), "%s", report.error);
    return path;
}

const char *scratch_text(const char *name, const char *text) { return scratch_bytes(name, text, strlen(text)); }

const char *data_path(const char *name) {
    if (access(TEST_DATA, R_OK) != 0) {
        print_message("skipped: the public test data is not at %s\n", TEST_DATA);
        skip();
    }
    return keep(format_text("%s/%s", TEST_DATA, name));
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place) {
    (void)status, (void)kind, (void)place;
    return remove(path);
}

int remove_scratch(void **state) {
    (void)state;
    if (scratch_folder) nftw(scratch_folder, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
    for (size_t i = kept.count; i-- > 0;) kept.items[i].release(kept.items[i].thing);
    free(kept.items);
    return 0;
}
