#include "formats/gltf/draco.h"

#include <draco/compression/mesh/mesh_edgebreaker_decoder.h>
#include <draco/compression/mesh/mesh_sequential_decoder.h>
#include <draco/core/varint_decoding.h>

#include <exception>
#include <memory>
#include <type_traits>

struct draco_mesh {
    std::unique_ptr<draco::Mesh> mesh;
};

namespace {

template <typename component>
bool copy_as(const draco::PointAttribute &attribute, uint32_t vertex_count, size_t width, void *values) {
    auto *next = static_cast<component *>(values);
    for (draco::PointIndex vertex(0); vertex < vertex_count; ++vertex, next += width) {
        const draco::AttributeValueIndex index = attribute.mapped_index(vertex);
        if (index.value() >= attribute.size()) return false;
        if (!attribute.ConvertValue(index, static_cast<int8_t>(width), next)) return false;
    }
    return true;
}

// Draco's tables take about this much, apart from the attributes' values.
constexpr double BYTES_PER_ELEMENT = 64, BYTES_PER_COMPONENT = 16;

// Draco allocates whatever the data's counts ask for. This looks at them first, and stops it if they ask too much.
template <typename method> class frugal_decoder : public method {
  public:
    frugal_decoder(size_t allowance, bool *too_large)
        : allowance_(static_cast<double>(allowance)), too_large_(too_large) {}

  protected:
    bool DecodeConnectivity() override {
        draco::DecoderBuffer ahead = *this->buffer();
        const bool plain_counts = this->bitstream_version() < (is_sequential ? 0x202 : 0x200);
        const int counts = !is_sequential && this->bitstream_version() < 0x202 ? 3 : 2; // Of faces and of vertices.
        for (int i = 0; i < counts; i++) {
            uint32_t count = 0;
            if (!(plain_counts ? ahead.Decode(&count) : draco::DecodeVarint(&count, &ahead))) return false;
            needed_ += count * BYTES_PER_ELEMENT;
        }
        uint8_t seam_tables = 0;
        if (!is_sequential && !ahead.Decode(&seam_tables)) return false;
        return fits(needed_ * (1 + seam_tables / 4.0)) && method::DecodeConnectivity();
    }

    bool DecodeAllAttributes() override {
        const draco::Mesh &mesh = *this->mesh();
        for (int i = 0; i < mesh.num_attributes(); i++)
            needed_ += BYTES_PER_COMPONENT * mesh.num_points() * mesh.attribute(i)->num_components();
        return fits(needed_) && method::DecodeAllAttributes();
    }

  private:
    static constexpr bool is_sequential = std::is_same_v<method, draco::MeshSequentialDecoder>;

    bool fits(double bytes) {
        *too_large_ = bytes > allowance_;
        return !*too_large_;
    }

    double allowance_, needed_ = 0;
    bool *too_large_;
};

} // namespace

draco_mesh *draco_decode(const uint8_t *bytes, size_t size, size_t allowance, bool *too_large) {
    try {
        draco::DecoderBuffer buffer;
        buffer.Init(reinterpret_cast<const char *>(bytes), size);
        draco::DecoderBuffer ahead = buffer;
        draco::DracoHeader header{};
        if (!draco::PointCloudDecoder::DecodeHeader(&ahead, &header).ok()) return nullptr;
        std::unique_ptr<draco::MeshDecoder> decoder;
        if (header.encoder_method == draco::MESH_SEQUENTIAL_ENCODING)
            decoder = std::make_unique<frugal_decoder<draco::MeshSequentialDecoder>>(allowance, too_large);
        else if (header.encoder_method == draco::MESH_EDGEBREAKER_ENCODING)
            decoder = std::make_unique<frugal_decoder<draco::MeshEdgebreakerDecoder>>(allowance, too_large);
        auto mesh = std::make_unique<draco::Mesh>();
        const bool ok = decoder && decoder->Decode(draco::DecoderOptions(), &buffer, mesh.get()).ok();
        return ok ? new draco_mesh{std::move(mesh)} : nullptr;
    } catch (const std::exception &) { // Draco ran out of memory.
        return nullptr;
    }
}

void draco_destroy(draco_mesh *decoded) { delete decoded; }

size_t draco_vertex_count(const draco_mesh *decoded) { return decoded->mesh->num_points(); }

size_t draco_index_count(const draco_mesh *decoded) { return size_t{3} * decoded->mesh->num_faces(); }

void draco_copy_indices(const draco_mesh *decoded, uint32_t *indices) {
    for (draco::FaceIndex face(0); face < decoded->mesh->num_faces(); ++face)
        for (const draco::PointIndex &corner : decoded->mesh->face(face)) *indices++ = corner.value();
}

bool draco_copy_attribute(const draco_mesh *decoded, uint32_t id, int component_type, size_t width, void *values) {
    const draco::PointAttribute *attribute = decoded->mesh->GetAttributeByUniqueId(id);
    if (!attribute || static_cast<size_t>(attribute->num_components()) != width) return false;
    const uint32_t count = decoded->mesh->num_points();
    switch (component_type) {
    case 5120: return copy_as<int8_t>(*attribute, count, width, values);
    case 5121: return copy_as<uint8_t>(*attribute, count, width, values);
    case 5122: return copy_as<int16_t>(*attribute, count, width, values);
    case 5123: return copy_as<uint16_t>(*attribute, count, width, values);
    case 5125: return copy_as<uint32_t>(*attribute, count, width, values);
    default: return copy_as<float>(*attribute, count, width, values);
    }
}
