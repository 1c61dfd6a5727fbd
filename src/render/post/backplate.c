#include "render/post/backplate.h"

#include "render/shaders.h"

const texture *backplate_draw(const draw_context *context, texture *target, const texture *picture) {
    const frame_backplate *plate = &context->frame->environment.backplate;
    const texture *photo = upload_image(context->uploads, (image_upload){plate->photo, .mipmaps = true});
    const float2 size = f2((float)picture->spec.width, (float)picture->spec.height);
    const float2 photo_size = photo ? f2((float)photo->spec.width, (float)photo->spec.height) : size;
    // The photo covers the picture and keeps its shape, so two of its sides may be cropped.
    const float texels_per_pixel = minf(photo_size.x / size.x, photo_size.y / size.y);
    const float3 color =
        f3(linear_to_srgb(plate->color.x), linear_to_srgb(plate->color.y), linear_to_srgb(plate->color.z));
    const backplate_inputs inputs =
        BACKPLATE_INPUTS(.color = min3(color, splat3(1)), .middle = scale2(size, 0.5f),
                         .uv_per_pixel = f2(texels_per_pixel / photo_size.x, -texels_per_pixel / photo_size.y),
                         .mip = maxf(log2f(texels_per_pixel), 0), .picture = sampled(picture, SAMPLER_NEAREST),
                         .photo = sampled(photo, (sampler){.filter = FILTER_TRILINEAR}));
    return fullscreen_pass(context->device, target, FORMAT_RGBA8, picture->spec.width, picture->spec.height,
                           backplate_shader(&inputs));
}
