#include "writer.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

void drawn_frame_free(drawn_frame *drawn) {
    for (int channel = 0; channel < CHANNELS; channel++) dio_image_destroy(drawn->images[channel]);
    free(drawn->labels);
}

static bool save_text(const char *text, const char *path, dio_error *error) {
    FILE *file = fopen(path, "we");
    bool ok = file && fputs(text, file) >= 0 && fputc('\n', file) >= 0;
    if (file && fclose(file) != 0) ok = false;
    return ok || set_error(error, "%s: cannot write: %s", path, strerror(errno));
}

// A failed write shows when the program flushes the stream at its end.
static bool print_file(const drawn_frame *drawn, int file) {
    if (file == LABELS_FILE) return puts(drawn->labels) >= 0;
    dio_error error;
    size_t size = 0;
    const file_name name = name_with_format(drawn->names[file].text, usual_format(file));
    void *bytes = dio_image_encode(drawn->images[file], name.text, &size, &error);
    if (!bytes) complain("%s", error.message);
    const bool ok = bytes && fwrite(bytes, 1, size, stdout) == size;
    free(bytes);
    return ok;
}

static bool write_file(const drawn_frame *drawn, int file) {
    if (name_is_standard_output(drawn->names[file].text)) return print_file(drawn, file);
    draft work;
    dio_error error;
    bool ok = draft_open(&work, drawn->names[file].text, &error);
    if (ok) {
        ok = file == LABELS_FILE ? save_text(drawn->labels, work.path, &error)
                                 : dio_image_save(drawn->images[file], work.path, &error);
        ok = draft_close(&work, ok, &error);
    }
    if (!ok) complain("%s", error.message);
    return ok;
}

static void *write_frame(void *context) {
    writer *writer = context;
    drawn_frame *drawn = &writer->frame;
    bool ok = !drawn->video || video_add(drawn->video, drawn->images[DIO_CHANNEL_COLOR]);
    for (int file = 0; ok && file < FRAME_FILES; file++) ok = !drawn->names[file].text[0] || write_file(drawn, file);
    drawn_frame_free(drawn);
    writer->failed = !ok;
    return NULL;
}

bool writer_wait(writer *writer) {
    if (writer->busy) pthread_join(writer->thread, NULL);
    writer->busy = false;
    return !writer->failed;
}

bool writer_take(writer *writer, drawn_frame *drawn) {
    if (!writer_wait(writer)) {
        drawn_frame_free(drawn);
        return false;
    }
    writer->frame = *drawn;
    writer->busy = pthread_create(&writer->thread, NULL, write_frame, writer) == 0;
    if (!writer->busy) write_frame(writer);
    return true;
}
