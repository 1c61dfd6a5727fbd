// Each 4x4 block is ETC1S: an endpoint, which gives four shades of one colour, and a selector, which picks a shade for
// each texel. A file has one codebook of each. A slice is an image's colour or its alpha: Huffman-coded indices into
// both codebooks, predicted from the blocks before.
#include "image/codecs/basis_lz.h"

#include "image/codecs/blocks/blocks.h"

enum { MAX_CODE_BITS = 16, SYMBOL_COUNT_BITS = 14, HISTORY_SIZE_BITS = 13 };

/// Read from the lowest bit of each byte. After a fault it gives zeros, so a loop need only check at its end.
typedef struct bit_stream {
    byte_range data;
    size_t at;
    bool damaged;
} bit_stream;

static uint32_t read_bit(bit_stream *in) {
    in->damaged |= in->at / 8 >= in->data.size;
    if (in->damaged) return 0;
    size_t at = in->at++;
    return in->data.bytes[at / 8] >> at % 8 & 1;
}

static uint32_t read_bits(bit_stream *in, int count) {
    uint32_t value = 0;
    for (int i = 0; i < count; i++) value |= read_bit(in) << i;
    return value;
}

/// A number in chunks of `chunk_bits`, each followed by a bit that says whether there is more.
static uint64_t read_chunked(bit_stream *in, int chunk_bits) {
    uint64_t value = 0;
    for (int shift = 0; shift < 32; shift += chunk_bits) {
        value |= (uint64_t)read_bits(in, chunk_bits) << shift;
        if (!read_bit(in)) return value;
    }
    in->damaged = true;
    return 0;
}

/// A canonical Huffman code, as in Deflate.
typedef struct huffman {
    uint32_t counts[MAX_CODE_BITS + 1]; ///< Of the codes of each length.
    uint16_t *symbols;                  ///< In the order of their codes.
} huffman;

static huffman huffman_from_lengths(const uint8_t *lengths, uint32_t count) {
    huffman code = {.symbols = allocate(count, sizeof *code.symbols)};
    uint32_t next[MAX_CODE_BITS + 1] = {0};
    for (uint32_t i = 0; i < count; i++) code.counts[lengths[i]]++;
    for (int length = 1; length < MAX_CODE_BITS; length++) next[length + 1] = next[length] + code.counts[length];
    for (uint32_t i = 0; i < count; i++)
        if (lengths[i]) code.symbols[next[lengths[i]]++] = (uint16_t)i;
    return code;
}

static uint32_t read_symbol(bit_stream *in, const huffman *code) {
    uint32_t shorter = 0, rank = 0; // Among the codes of this length.
    for (int length = 1; length <= MAX_CODE_BITS; length++) {
        rank = 2 * rank + read_bit(in);
        if (rank < code->counts[length]) return code->symbols[shorter + rank];
        rank -= code->counts[length];
        shorter += code->counts[length];
    }
    in->damaged = true;
    return 0;
}

/// The code in which another code's lengths are written.
static huffman read_length_code(bit_stream *in) {
    static const uint8_t order[] = {17, 18, 19, 20, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15, 16};
    uint8_t lengths[COUNT_OF(order)] = {0};
    uint32_t count = read_bits(in, 5);
    in->damaged |= count > COUNT_OF(order);
    for (uint32_t i = 0; i < count && i < COUNT_OF(order); i++) lengths[order[i]] = (uint8_t)read_bits(in, 3);
    return huffman_from_lengths(lengths, COUNT_OF(order));
}

static huffman read_huffman(bit_stream *in) {
    // The symbols after the lengths themselves: a short and a long run of zeros, then of the last length.
    static const struct {
        int bits, shortest;
        bool repeats;
    } runs[] = {{3, 3, false}, {7, 11, false}, {2, 3, true}, {7, 7, true}};
    uint32_t count = read_bits(in, SYMBOL_COUNT_BITS);
    if (count == 0) return huffman_from_lengths(NULL, 0);
    huffman length_code = read_length_code(in);
    uint8_t *lengths = allocate(count, 1);
    for (uint32_t done = 0; done < count && !in->damaged;) {
        uint32_t symbol = read_symbol(in, &length_code);
        if (symbol <= MAX_CODE_BITS) {
            lengths[done++] = (uint8_t)symbol;
            continue;
        }
        uint32_t kind = symbol - MAX_CODE_BITS - 1, run = runs[kind].shortest + read_bits(in, runs[kind].bits);
        uint8_t length = runs[kind].repeats && done > 0 ? lengths[done - 1] : 0;
        in->damaged |= run > count - done || (runs[kind].repeats && length == 0);
        if (!in->damaged) memset(lengths + done, length, run);
        done += run;
    }
    huffman code = huffman_from_lengths(lengths, count);
    free(lengths);
    free(length_code.symbols);
    return code;
}

typedef struct endpoint {
    uint8_t shades[4][3];
} endpoint;

enum { CODE_PREDICTION, CODE_ENDPOINT_STEP, CODE_SELECTOR, CODE_SELECTOR_RUN, SLICE_CODES };

typedef struct codebooks {
    uint32_t endpoint_count, selector_count, history_size;
    endpoint *endpoints;
    uint32_t *selectors; ///< Two bits for each texel.
    huffman codes[SLICE_CODES];
} codebooks;

static endpoint endpoint_from(const uint32_t color[3], uint32_t intensity) {
    static const int steps[8][2] = {{2, 8}, {5, 17}, {9, 29}, {13, 42}, {18, 60}, {24, 80}, {33, 106}, {47, 183}};
    const int offsets[4] = {-steps[intensity][1], -steps[intensity][0], steps[intensity][0], steps[intensity][1]};
    endpoint made;
    for (int shade = 0; shade < 4; shade++)
        for (int channel = 0; channel < 3; channel++)
            made.shades[shade][channel] = (uint8_t)clampi(widen_bits((int)color[channel], 5) + offsets[shade], 0, 255);
    return made;
}

/// Each is a step from the one before. A channel's code depends on which third of its range it was in.
static bool read_endpoints(bit_stream in, codebooks *books) {
    huffman codes[4];
    for (int i = 0; i < 4; i++) codes[i] = read_huffman(&in);
    bool is_grey = read_bit(&in);
    uint32_t color[3] = {16, 16, 16}, intensity = 0;
    books->endpoints = allocate(books->endpoint_count, sizeof *books->endpoints);
    for (uint32_t i = 0; i < books->endpoint_count && !in.damaged; i++) {
        intensity = (intensity + read_symbol(&in, &codes[3])) % 8;
        for (int channel = 0; channel < 3; channel++) {
            const huffman *code = &codes[(color[channel] > 9) + (color[channel] > 21)];
            color[channel] = is_grey && channel > 0 ? color[0] : (color[channel] + read_symbol(&in, code)) % 32;
        }
        books->endpoints[i] = endpoint_from(color, intensity);
    }
    for (int i = 0; i < 4; i++) free(codes[i].symbols);
    return !in.damaged;
}

/// Stored plainly, or row by row as the bits that differ from the one before.
static bool read_selectors(bit_stream in, codebooks *books) {
    if (read_bits(&in, 2) != 0) return false;
    bool is_plain = read_bit(&in);
    huffman code = is_plain ? huffman_from_lengths(NULL, 0) : read_huffman(&in);
    uint32_t selector = 0;
    books->selectors = allocate(books->selector_count, sizeof *books->selectors);
    for (uint32_t i = 0; i < books->selector_count && !in.damaged; i++) {
        if (is_plain || i == 0)
            selector = read_bits(&in, 32);
        else
            for (int row = 0; row < BLOCK_SIDE; row++) selector ^= (read_symbol(&in, &code) & 255) << 8 * row;
        books->selectors[i] = selector;
    }
    free(code.symbols);
    return !in.damaged;
}

static bool read_slice_codes(bit_stream in, codebooks *books) {
    for (int i = 0; i < SLICE_CODES; i++) books->codes[i] = read_huffman(&in);
    books->history_size = read_bits(&in, HISTORY_SIZE_BITS);
    return !in.damaged;
}

typedef struct slice {
    bit_stream in;
    const codebooks *books;
    uint8_t *predictions; ///< For each 2x2 blocks along a row, two bits a block.
    uint32_t last_predictions;
    uint64_t prediction_run, selector_run;
    uint32_t *row, *above, last_endpoint; ///< Endpoints' indices.
    uint32_t *history, next_in_history;   ///< Recent selectors' indices, with the most used toward the front.
} slice;

enum { SHORTEST_RUN = 3 };

static uint8_t read_predictions(slice *slice) {
    enum { RUN_SYMBOL = 256 };
    if (slice->prediction_run == 0) {
        uint32_t symbol = read_symbol(&slice->in, &slice->books->codes[CODE_PREDICTION]);
        if (symbol != RUN_SYMBOL) slice->last_predictions = symbol;
        slice->prediction_run = symbol == RUN_SYMBOL ? SHORTEST_RUN + read_chunked(&slice->in, 4) : 1;
    }
    slice->prediction_run--;
    return (uint8_t)slice->last_predictions;
}

static const endpoint *read_block_endpoint(slice *slice, int x, int y) {
    enum { AS_LEFT, AS_ABOVE, AS_ABOVE_LEFT, STEPPED };
    if (x % 2 == 0 && y % 2 == 0) slice->predictions[x / 2] = read_predictions(slice);
    int prediction = slice->predictions[x / 2] >> (y % 2 * 4 + x % 2 * 2) & 3;
    uint32_t index = slice->last_endpoint;
    if (prediction == STEPPED)
        index =
            (index + read_symbol(&slice->in, &slice->books->codes[CODE_ENDPOINT_STEP])) % slice->books->endpoint_count;
    else if ((x == 0 && prediction != AS_ABOVE) || (y == 0 && prediction != AS_LEFT))
        slice->in.damaged = true;
    else if (prediction != AS_LEFT)
        index = slice->above[prediction == AS_ABOVE_LEFT ? x - 1 : x];
    slice->row[x] = slice->last_endpoint = index;
    return &slice->books->endpoints[index];
}

/// A symbol is an index into the codebook; or past that, into the history; or past that, a run of the history's first.
static uint32_t read_block_selector(slice *slice) {
    enum { LONG_RUN_SYMBOL = 63 };
    const codebooks *books = slice->books;
    uint32_t symbol = slice->selector_run ? 0 : read_symbol(&slice->in, &books->codes[CODE_SELECTOR]);
    if (symbol == books->selector_count + books->history_size) {
        uint32_t run = read_symbol(&slice->in, &books->codes[CODE_SELECTOR_RUN]);
        slice->selector_run = SHORTEST_RUN + (run == LONG_RUN_SYMBOL ? read_chunked(&slice->in, 7) : run);
    }
    if (slice->selector_run) {
        slice->selector_run--;
        symbol = books->selector_count;
    }
    if (symbol < books->selector_count) { // New ones take turns in the history's second half.
        slice->history[slice->next_in_history++] = symbol;
        if (slice->next_in_history >= books->history_size) slice->next_in_history = books->history_size / 2;
        return books->selectors[symbol];
    }
    uint32_t place = symbol - books->selector_count;
    slice->in.damaged |= place >= books->history_size;
    if (slice->in.damaged) return 0;
    uint32_t index = slice->history[place];
    slice->history[place] = slice->history[place / 2];
    slice->history[place / 2] = index;
    return books->selectors[index];
}

static void paint_block(image *image, int left, int top, const endpoint *endpoint, uint32_t selector, bool is_alpha) {
    for (int y = 0; y < mini(BLOCK_SIDE, image->height - top); y++) {
        uint8_t *pixel = image->bytes + 4 * ((size_t)(top + y) * image->width + left);
        for (int x = 0; x < mini(BLOCK_SIDE, image->width - left); x++, pixel += 4) {
            const uint8_t *shade = endpoint->shades[selector >> (8 * y + 2 * x) & 3];
            if (!is_alpha) memcpy(pixel, shade, 3);
            pixel[3] = is_alpha ? shade[1] : 255;
        }
    }
}

static bool decode_slice(byte_range data, const codebooks *books, bool is_alpha, image *image) {
    int columns = (image->width + BLOCK_SIDE - 1) / BLOCK_SIDE;
    slice slice = {.in = {.data = data},
                   .books = books,
                   .predictions = allocate(columns, 1),
                   .row = allocate(columns, sizeof *slice.row),
                   .above = allocate(columns, sizeof *slice.above),
                   .history = allocate(books->history_size + 1, sizeof *slice.history),
                   .next_in_history = books->history_size / 2};
    for (int y = 0; y * BLOCK_SIDE < image->height && !slice.in.damaged; y++) {
        for (int x = 0; x < columns; x++) {
            const endpoint *endpoint = read_block_endpoint(&slice, x, y);
            paint_block(image, x * BLOCK_SIDE, y * BLOCK_SIDE, endpoint, read_block_selector(&slice), is_alpha);
        }
        memcpy(slice.above, slice.row, columns * sizeof *slice.row);
    }
    free(slice.predictions);
    free(slice.row);
    free(slice.above);
    free(slice.history);
    return !slice.in.damaged;
}

/// The start of the global data, with the first image's description.
typedef struct global_header {
    uint16_t endpoint_count, selector_count;
    uint32_t endpoints_size, selectors_size, codes_size, extension_size;
    struct {
        uint32_t flags, color_offset, color_size, alpha_offset, alpha_size;
    } first;
} global_header;

/// Returns the part that is damaged, or null.
static const char *decode_parts(byte_range global, uint32_t image_count, byte_range level, codebooks *books,
                                image *image) {
    global_header header;
    if (global.size < sizeof header) return "header";
    memcpy(&header, global.bytes, sizeof header);
    books->endpoint_count = header.endpoint_count;
    books->selector_count = header.selector_count;
    if (!books->endpoint_count || !books->selector_count) return "header";
    uint64_t endpoints = offsetof(global_header, first) + (uint64_t)image_count * sizeof header.first;
    uint64_t selectors = endpoints + header.endpoints_size, codes = selectors + header.selectors_size;
    if (!read_endpoints((bit_stream){.data = range_within(global, endpoints, header.endpoints_size)}, books))
        return "endpoint codebook";
    if (!read_selectors((bit_stream){.data = range_within(global, selectors, header.selectors_size)}, books))
        return "selector codebook";
    if (!read_slice_codes((bit_stream){.data = range_within(global, codes, header.codes_size)}, books))
        return "Huffman code";
    if (!decode_slice(range_within(level, header.first.color_offset, header.first.color_size), books, false, image))
        return "colour slice";
    byte_range alpha = range_within(level, header.first.alpha_offset, header.first.alpha_size);
    return header.first.alpha_size && !decode_slice(alpha, books, true, image) ? "alpha slice" : NULL;
}

bool decode_basis_lz(byte_range global, uint32_t image_count, byte_range level, image *image, report *report) {
    codebooks books = {0};
    const char *damaged = decode_parts(global, image_count, level, &books, image);
    free(books.endpoints);
    free(books.selectors);
    for (int i = 0; i < SLICE_CODES; i++) free(books.codes[i].symbols);
    return !damaged || FAIL(report, "the KTX2's BasisLZ %s is damaged", damaged);
}
