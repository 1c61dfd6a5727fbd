#include "image/codecs/exr_shim.h"

#include <ImfChannelList.h>
#include <ImfFrameBuffer.h>
#include <ImfHeader.h>
#include <ImfIO.h>
#include <ImfInputPart.h>
#include <ImfMultiPartInputFile.h>
#include <ImfOutputFile.h>
#include <ImfRgbaFile.h>
#include <ImfStandardAttributes.h>
#include <ImfStdIO.h>
#include <ImfVersion.h>
#include <ImfXdr.h>

#include <algorithm>
#include <array>
#include <climits>
#include <cmath>
#include <set>
#include <stdexcept>
#include <strings.h>
#include <vector>

namespace {

constexpr size_t MAX_PARTS = 1024;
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

exr_window window_of(const Imath::Box2i &box) {
    return {box.min.x, box.min.y, side(box.min.x, box.max.x), side(box.min.y, box.max.y)};
}

/// The library allocates what an attribute claims to need before it reads any, so each must first be seen to fit.
void check_attributes_fit(memory_stream &stream) {
    const uint64_t start = stream.tellg();
    std::array<char, Imf::Name::SIZE + 1> text{};
    for (;;) {
        Imf::Xdr::read<Imf::StreamIO>(stream, Imf::Name::MAX_LENGTH, text.data()); // Its name.
        if (!text[0]) break;
        Imf::Xdr::read<Imf::StreamIO>(stream, Imf::Name::MAX_LENGTH, text.data()); // Its type.
        unsigned size = 0;
        Imf::Xdr::read<Imf::StreamIO>(stream, size);
        stream.seekg(stream.tellg() + size);
    }
    stream.seekg(start);
}

std::vector<Imf::Header> read_headers(memory_stream &stream) {
    int magic = 0, version = 0;
    Imf::Xdr::read<Imf::StreamIO>(stream, magic);
    Imf::Xdr::read<Imf::StreamIO>(stream, version);
    std::vector<Imf::Header> headers;
    do {
        if (headers.size() > MAX_PARTS) throw std::length_error("it has over " + std::to_string(MAX_PARTS) + " parts");
        check_attributes_fit(stream);
        Imf::Header header;
        header.readFrom(stream, version);
        if (header.readsNothing()) break;
        headers.push_back(header);
    } while (Imf::isMultiPart(version));
    return headers;
}

/// The channels to read from one part. A grey layer has only the first, and perhaps alpha.
struct layer {
    int part = 0, rank = 0; ///< The highest rank is read.
    std::array<std::string, 4> channels;
};

/// How sure it is that this names a renderer's whole picture, as "ViewLayer.Combined" does, and not one of its passes.
int rank_name(const std::string &name) {
    if (name.empty()) return 3;
    const std::string last = name.substr(name.rfind('.') + 1);
    for (const char *known : {"Combined", "Composite", "beauty", "rgba", "rgb", "C", "color", "main", "FinalImage"})
        if (strcasecmp(last.c_str(), known) == 0) return 2;
    return 1;
}

/// Colours rank above vectors, and those above grey. `prefix` is empty or ends in a dot.
layer find_layer(const Imf::Header &header, const std::string &prefix) {
    static const struct {
        int rank;
        const char *names[4];
    } spellings[] = {{30, {"R", "G", "B", "A"}}, {30, {"r", "g", "b", "a"}}, {30, {"red", "green", "blue", "alpha"}},
                     {20, {"X", "Y", "Z", "A"}}, {20, {"x", "y", "z", "a"}}, {10, {"Y", "", "", "A"}}};
    const std::string name = !prefix.empty()    ? prefix.substr(0, prefix.size() - 1)
                             : header.hasName() ? header.name()
                                                : "";
    for (const auto &spelling : spellings) {
        layer found;
        for (int channel = 0; channel < 4; channel++)
            if (header.channels().findChannel(prefix + spelling.names[channel]))
                found.channels[channel] = prefix + spelling.names[channel];
        if (found.channels[0].empty()) continue;
        const bool is_main_grey = spelling.rank == 10 && name.empty();
        found.rank = (is_main_grey ? 30 : spelling.rank) + rank_name(name);
        return found;
    }
    return {};
}

layer choose_layer(const std::vector<Imf::Header> &headers) {
    layer best;
    for (size_t part = 0; part < headers.size(); part++) {
        const Imf::ChannelList &channels = headers[part].channels();
        std::set<std::string> prefixes;
        size_t count = 0;
        for (auto channel = channels.begin(); channel != channels.end(); ++channel, count++) {
            const std::string name = channel.name();
            prefixes.insert(name.substr(0, name.rfind('.') + 1));
        }
        for (const std::string &prefix : prefixes) {
            layer found = find_layer(headers[part], prefix);
            if (count == 1 && found.rank == 0) found = {0, 1, {channels.begin().name()}}; // Whatever it is called.
            found.part = static_cast<int>(part);
            if (found.rank > best.rank) best = found;
        }
    }
    if (best.rank == 0) throw std::invalid_argument("it has no R, G, B or Y channel");
    return best;
}

/// Through CIE XYZ, with the Bradford transform from the file's white to D65. The matrices multiply row vectors.
Imath::M44f matrix_to_rec709(const Imf::Chromaticities &from) {
    const Imf::Chromaticities rec709;
    const Imath::M44f to_xyz = Imf::RGBtoXYZ(from, 1);
    const Imath::M44f to_cones(0.8951f, -0.7502f, 0.0389f, 0, 0.2664f, 1.7135f, -0.0685f, 0, -0.1614f, 0.0367f, 1.0296f,
                               0, 0, 0, 0, 1);
    const Imath::V3f white(1), gains = white * Imf::RGBtoXYZ(rec709, 1) * to_cones / (white * to_xyz * to_cones);
    return to_xyz * to_cones * Imath::M44f().setScale(gains) * to_cones.inverse() * Imf::XYZtoRGB(rec709, 1);
}

/// Chromaticities that make no colour space, such as all zeros, count as not given.
bool find_primaries(const Imf::Header &header, float to_rec709[3][3]) {
    if (!Imf::hasChromaticities(header)) return false;
    try {
        const Imath::M44f matrix = matrix_to_rec709(Imf::chromaticities(header));
        for (int i = 0; i < 9; i++) {
            to_rec709[i / 3][i % 3] = matrix[i / 3][i % 3];
            if (!std::isfinite(matrix[i / 3][i % 3])) return false;
        }
        return !matrix.equalWithAbsError(Imath::M44f(), 1e-3f);
    } catch (const std::invalid_argument &) {
        return false;
    }
}

void read_floats(Imf::IStream &stream, const layer &layer, float *rgba) {
    Imf::MultiPartInputFile file(stream, 0);
    Imf::InputPart part(file, layer.part);
    const Imath::Box2i window = part.header().dataWindow();
    const size_t width = side(window.min.x, window.max.x), count = width * side(window.min.y, window.max.y);
    Imf::FrameBuffer frame;
    for (int channel = 0; channel < 4; channel++)
        if (!layer.channels[channel].empty())
            frame.insert(layer.channels[channel], Imf::Slice::Make(Imf::FLOAT, rgba + channel, window,
                                                                   4 * sizeof(float), 4 * sizeof(float) * width));
    part.setFrameBuffer(frame);
    part.readPixels(window.min.y, window.max.y);
    if (layer.channels[1].empty() && layer.channels[2].empty())
        for (size_t i = 0; i < count; i++) rgba[4 * i + 1] = rgba[4 * i + 2] = rgba[4 * i];
    if (layer.channels[3].empty())
        for (size_t i = 0; i < count; i++) rgba[4 * i + 3] = 1;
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

bool exr_measure(const uint8_t *bytes, size_t size, exr_layout *layout, report *report) {
    memory_stream stream(bytes, size);
    try {
        const std::vector<Imf::Header> headers = read_headers(stream);
        const layer chosen = choose_layer(headers);
        const Imf::Header &header = headers[chosen.part];
        *layout = {};
        layout->display = window_of(header.displayWindow());
        layout->data = window_of(header.dataWindow());
        layout->has_alpha = !chosen.channels[3].empty();
        layout->has_other_primaries =
            find_primaries(Imf::hasChromaticities(header) ? header : headers[0], layout->to_rec709);
        return true;
    } catch (const std::exception &fault) {
        return stream.fail(fault, report);
    }
}

bool exr_read(const uint8_t *bytes, size_t size, float *rgba, report *report) {
    memory_stream stream(bytes, size);
    try {
        const std::vector<Imf::Header> headers = read_headers(stream);
        const layer chosen = choose_layer(headers);
        stream.seekg(0);
        if (chosen.part == 0 && headers[0].channels().findChannel("RY"))
            read_luminance_chroma(stream, rgba);
        else
            read_floats(stream, chosen, rgba);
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
