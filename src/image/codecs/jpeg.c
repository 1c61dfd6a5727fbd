// JPEG through libjpeg-turbo, which reports a fault by calling a function that must not return.
#include "image/codecs/codec.h"
#include "image/codecs/decoders.h"

#include <assert.h>
#include <setjmp.h>
#include <stdio.h>

#include <jpeglib.h>

#include <jerror.h>

enum { QUALITY = 92, MAX_SCANS = 500, BLOCK_SIZE = 1 << 14 };

typedef struct jpeg_faults {
    struct jpeg_error_mgr handlers;
    jmp_buf escape;
    report *report;
} jpeg_faults;

static _Noreturn void escape(j_common_ptr codec) { longjmp(((jpeg_faults *)codec->err)->escape, 1); }

static void on_error(j_common_ptr codec) {
    char cause[JMSG_LENGTH_MAX];
    codec->err->format_message(codec, cause);
    report *report = ((jpeg_faults *)codec->err)->report;
    if (codec->err->msg_code == JWRN_JPEG_EOF)
        report_error(report, "the JPEG is truncated");
    else
        report_error(report, "cannot %s the JPEG: %s", codec->is_decompressor ? "read" : "write", cause);
    escape(codec);
}

/// A warning means that pixels were made up, except for these habits of some cameras and editors.
static void on_message(j_common_ptr codec, int level) {
    int code = codec->err->msg_code;
    bool harmless = code == JWRN_EXTRANEOUS_DATA || code == JWRN_JFIF_MAJOR || code == JWRN_ADOBE_XFORM ||
                    code == JWRN_NOT_SEQUENTIAL;
    if (level < 0 && !harmless) on_error(codec);
}

static struct jpeg_error_mgr *catch_faults(jpeg_faults *faults, report *report) {
    jpeg_std_error(&faults->handlers);
    faults->handlers.error_exit = on_error;
    faults->handlers.emit_message = on_message;
    faults->report = report;
    return &faults->handlers;
}

/// Every scan of a progressive file visits the whole image, so a small file of many could take hours.
static void limit_scans(j_common_ptr codec) {
    if (((j_decompress_ptr)codec)->input_scan_number <= MAX_SCANS) return;
    report_error(((jpeg_faults *)codec->err)->report, "the JPEG is past the limit of %d scans", MAX_SCANS);
    escape(codec);
}

/// Adobe's programs store 255 for no ink.
static void inks_to_rgba(uint8_t *row, int width, bool adobe) {
    int flip = adobe ? 0 : 255;
    for (uint8_t *pixel = row; pixel < row + 4 * width; pixel += 4) {
        for (int ink = 0; ink < 3; ink++) pixel[ink] = (uint8_t)(((pixel[ink] ^ flip) * (pixel[3] ^ flip) + 127) / 255);
        pixel[3] = 255;
    }
}

typedef struct jpeg_reader {
    struct jpeg_decompress_struct codec;
    struct jpeg_progress_mgr progress;
    jpeg_faults faults;
    image *image;
} jpeg_reader;

static bool read_header(jpeg_reader *reader, const uint8_t *bytes, size_t size, report *report) {
    reader->codec.err = catch_faults(&reader->faults, report);
    if (setjmp(reader->faults.escape)) return false;
    jpeg_create_decompress(&reader->codec);
    reader->codec.progress = &reader->progress;
    jpeg_mem_src(&reader->codec, bytes, size);
    jpeg_read_header(&reader->codec, TRUE);
    return true;
}

bool measure_jpeg(const uint8_t *bytes, size_t size, int *width, int *height) {
    jpeg_reader reader = {.progress.progress_monitor = limit_scans};
    bool ok = read_header(&reader, bytes, size, &(report){0});
    *width = (int)reader.codec.image_width;
    *height = (int)reader.codec.image_height;
    jpeg_destroy_decompress(&reader.codec);
    return ok;
}

static bool read_image(jpeg_reader *reader) {
    if (setjmp(reader->faults.escape)) return false;
    j_decompress_ptr codec = &reader->codec;
    reader->image = image_create((int)codec->image_width, (int)codec->image_height, IMAGE_RGBA8, reader->faults.report);
    if (!reader->image) return false;
    bool inks = codec->out_color_space == JCS_CMYK;
    if (!inks) codec->out_color_space = JCS_EXT_RGBA;
    jpeg_start_decompress(codec);
    while (codec->output_scanline < codec->output_height) {
        uint8_t *row = reader->image->bytes + (size_t)codec->output_scanline * codec->output_width * 4;
        jpeg_read_scanlines(codec, &row, 1);
        if (inks) inks_to_rgba(row, reader->image->width, codec->saw_Adobe_marker);
    }
    return true;
}

image *decode_jpeg(const uint8_t *bytes, size_t size, report *report) {
    jpeg_reader reader = {.progress.progress_monitor = limit_scans};
    bool ok = read_header(&reader, bytes, size, report) && read_image(&reader);
    jpeg_destroy_decompress(&reader.codec);
    if (ok) return reader.image;
    image_release(reader.image);
    return NULL;
}

typedef struct jpeg_writer {
    struct jpeg_compress_struct codec;
    struct jpeg_destination_mgr destination;
    jpeg_faults faults;
    byte_array *file;
} jpeg_writer;

static void start_block(j_compress_ptr codec) {
    jpeg_writer *writer = (jpeg_writer *)codec;
    if (!TRY_RESERVE(*writer->file, BLOCK_SIZE, writer->faults.report)) escape((j_common_ptr)codec);
    writer->destination.next_output_byte = writer->file->items + writer->file->count;
    writer->destination.free_in_buffer = BLOCK_SIZE;
}

static boolean next_block(j_compress_ptr codec) {
    ((jpeg_writer *)codec)->file->count += BLOCK_SIZE;
    start_block(codec);
    return TRUE;
}

static void end_block(j_compress_ptr codec) {
    ((jpeg_writer *)codec)->file->count += BLOCK_SIZE - codec->dest->free_in_buffer;
}

static bool write_image(jpeg_writer *writer, const raster *raster) {
    static const J_COLOR_SPACE spaces[] = {[1] = JCS_GRAYSCALE, [3] = JCS_RGB, [4] = JCS_EXT_RGBX};
    if (setjmp(writer->faults.escape)) return false;
    j_compress_ptr codec = &writer->codec;
    jpeg_create_compress(codec);
    codec->dest = &writer->destination;
    codec->image_width = raster->width;
    codec->image_height = raster->height;
    codec->input_components = raster->channels;
    codec->in_color_space = spaces[raster->channels];
    jpeg_set_defaults(codec);
    jpeg_set_quality(codec, QUALITY, TRUE);
    // Colour at full resolution: rendered edges are sharper than a camera's.
    codec->comp_info[0].h_samp_factor = codec->comp_info[0].v_samp_factor = 1;
    jpeg_start_compress(codec, TRUE);
    while (codec->next_scanline < codec->image_height) {
        uint8_t *row = (uint8_t *)raster->pixels + (size_t)codec->next_scanline * raster->width * raster->channels;
        jpeg_write_scanlines(codec, &row, 1);
    }
    jpeg_finish_compress(codec);
    return true;
}

bool encode_jpeg(const raster *raster, byte_array *file, report *report) {
    assert(raster->channels == 1 || raster->channels == 3 || raster->channels == 4);
    if (raster->type != RASTER_U8) return FAIL(report, "JPEG holds only 8-bit values");
    jpeg_writer writer = {
        .destination = {.init_destination = start_block,
                        .empty_output_buffer = next_block,
                        .term_destination = end_block},
        .file = file,
    };
    writer.codec.err = catch_faults(&writer.faults, report);
    bool ok = write_image(&writer, raster);
    jpeg_destroy_compress(&writer.codec);
    return ok;
}
