#include "image/codecs/exr_shim.h"

#include <ImfChannelList.h>
#include <ImfFrameBuffer.h>
#include <ImfHeader.h>
#include <ImfIO.h>
#include <ImfInputFile.h>
#include <ImfOutputFile.h>
#include <ImfRgbaFile.h>
#include <ImfStdIO.h>
#include <ImfXdr.h>

#include <algorithm>
#include <climits>
#include <stdexcept>
#include <vector>

namespace {

const char *const channel_names[] = {"R", "G", "B", "A"};

class memory_stream : public Imf::IStream {
  public:
    memory_stream(const uint8_t *start, size_t count) : Imf::IStream("EXR"), bytes(start), size(count) {}

    bool read(char *to, int count) override {
        if (count < 0 || at > size || static_cast<size_t>(count) > size - at) {
            overran = true;
            throw std::out_of_range("the file ends early");
        }
        std::copy_n(bytes + at, count, to);
        at += count;
        return at < size;
    }
    uint64_t tellg() override { return at; }
    void seekg(uint64_t position) override { at = position; }

    bool fail(const std::exception &fault, report *report) const {
        return overran ? FAIL(report, "the EXR is truncated") : FAIL(report, "cannot read the EXR: %s", fault.what());
    }

  private:
    const uint8_t *bytes;
    uint64_t size, at = 0;
    bool overran = false;
};

int side(int low, int high) { return static_cast<int>(std::clamp<int64_t>(int64_t{high} - low + 1, 0, INT_MAX)); }

/// What comes before R, G and B in the channels' names: nothing, or else the first layer that has colour.
bool find_color_layer(const Imf::ChannelList &channels, std::string &prefix) {
    if (channels.findChannel("R")) return true;
    for (auto channel = channels.begin(); channel != channels.end(); ++channel) {
        const std::string name = channel.name();
        if (name.size() < 2 || name.compare(name.size() - 2, 2, ".R") != 0) continue;
        prefix = name.substr(0, name.size() - 1);
        return true;
    }
    return false;
}

/// An image of one channel is grey, whatever that channel is called.
std::string grey_channel(const Imf::ChannelList &channels) {
    if (channels.findChannel("Y")) return "Y";
    auto second = channels.begin();
    if (second != channels.end() && ++second == channels.end()) return channels.begin().name();
    return "";
}

void read_floats(Imf::InputFile &file, float *rgba) {
    const Imath::Box2i window = file.header().dataWindow();
    const size_t width = side(window.min.x, window.max.x), count = width * side(window.min.y, window.max.y);
    std::string prefix;
    const bool colored = find_color_layer(file.header().channels(), prefix);
    std::string grey = grey_channel(file.header().channels());
    if (colored && grey == "Y") grey.clear();
    if (!colored && grey.empty()) throw std::invalid_argument("it has no R, G, B or Y channel");

    Imf::FrameBuffer frame;
    for (int channel = 0; channel < 4; channel++) {
        const std::string name = channel == 0 && !grey.empty() ? grey : prefix + channel_names[channel];
        if (frame.findSlice(name)) continue;
        frame.insert(name, Imf::Slice::Make(Imf::FLOAT, rgba + channel, window, 4 * sizeof(float),
                                            4 * sizeof(float) * width, 1, 1, channel == 3 ? 1 : 0));
    }
    file.setFrameBuffer(frame);
    file.readPixels(window.min.y, window.max.y);
    if (grey.empty()) return;
    for (size_t i = 0; i < count; i++) rgba[4 * i + 1] = rgba[4 * i + 2] = rgba[4 * i];
}

/// Luminance with subsampled chroma, which only the library's half-float interface turns into colours.
void read_luminance_chroma(Imf::IStream &stream, float *rgba) {
    Imf::RgbaInputFile file(stream, 0);
    const Imath::Box2i window = file.dataWindow();
    std::vector<Imf::Rgba> row(side(window.min.x, window.max.x));
    file.setFrameBuffer(row.data() - window.min.x, 1, 0);
    for (int y = window.min.y; y <= window.max.y; y++) {
        file.readPixels(y);
        for (const Imf::Rgba &pixel : row)
            for (const float value : {pixel.r, pixel.g, pixel.b, pixel.a}) *rgba++ = value;
    }
}

} // namespace

bool exr_measure(const uint8_t *bytes, size_t size, int *width, int *height, report *report) {
    memory_stream stream(bytes, size);
    try {
        int magic = 0, version = 0;
        Imf::Xdr::read<Imf::StreamIO>(stream, magic);
        Imf::Xdr::read<Imf::StreamIO>(stream, version);
        Imf::Header header;
        header.readFrom(stream, version);
        *width = side(header.dataWindow().min.x, header.dataWindow().max.x);
        *height = side(header.dataWindow().min.y, header.dataWindow().max.y);
        return true;
    } catch (const std::exception &fault) {
        return stream.fail(fault, report);
    }
}

bool exr_read(const uint8_t *bytes, size_t size, float *rgba, report *report) {
    memory_stream stream(bytes, size);
    try {
        Imf::InputFile file(stream, 0);
        if (file.header().channels().findChannel("RY")) {
            stream.seekg(0);
            read_luminance_chroma(stream, rgba);
        } else {
            read_floats(file, rgba);
        }
        return true;
    } catch (const std::exception &fault) {
        return stream.fail(fault, report);
    }
}

bool exr_write(const void *values, int width, int height, int channels, bool integers, byte_array *file,
               report *report) {
    try {
        const Imf::PixelType type = integers ? Imf::UINT : Imf::FLOAT;
        const size_t pixel_size = sizeof(float) * channels;
        Imf::Header header(width, height);
        Imf::FrameBuffer frame;
        for (int channel = 0; channel < channels; channel++) {
            const char *name = channels == 1 ? "Y" : channel_names[channel];
            header.channels().insert(name, Imf::Channel(type));
            frame.insert(name, Imf::Slice::Make(type, static_cast<const float *>(values) + channel, header.dataWindow(),
                                                pixel_size, pixel_size * width));
        }
        Imf::StdOSStream stream;
        { // The file is whole only once the writer is destroyed.
            Imf::OutputFile writer(stream, header, 0);
            writer.setFrameBuffer(frame);
            writer.writePixels(height);
        }
        const std::string bytes = stream.str();
        return bytes_append(file, bytes.data(), bytes.size(), report);
    } catch (const std::exception &fault) {
        return FAIL(report, "cannot write the EXR: %s", fault.what());
    }
}
