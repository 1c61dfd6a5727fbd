// The texel formats of graphics cards, which DDS and KTX2 both hold.
#pragma once

#include "image/codecs/decoders.h"
#include "image/codecs/samples.h"

typedef enum texel_kind {
    TEXELS_UNKNOWN,
    TEXELS_INTEGER,
    TEXELS_FLOAT,
    TEXELS_BC1,
    TEXELS_BC2,
    TEXELS_BC3,
    TEXELS_BC4,
    TEXELS_BC5,
    TEXELS_BC6H,
    TEXELS_BC7,
    TEXELS_UASTC,
} texel_kind;

typedef struct texel_format {
    texel_kind kind;
    bool is_signed;
    int size; ///< Of a texel, or of a block, in bytes.
    /// Where red, green, blue and alpha lie in an uncompressed texel. Red with no green or blue is grey.
    uint8_t bits[4], shifts[4];
    bool is_opaque; ///< Whatever the texels say.
} texel_format;

/// By Direct3D's and by Vulkan's number. TEXELS_UNKNOWN if it is not read.
texel_format texel_format_from_dxgi(uint32_t number);
texel_format texel_format_from_vulkan(uint32_t number);

/// The bytes of an image whose size is within the limits.
size_t texels_size(const texel_format *texels, int width, int height);
/// Decodes texels_size bytes, as the readers of decoders.h do.
image *decode_texels(const texel_format *texels, const uint8_t *bytes, int width, int height, decoding *decoding);
