#include "formats/gltf/draco.h"

#include <draco/compression/decode.h>

#include <exception>
#include <memory>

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

} // namespace

draco_mesh *draco_decode(const uint8_t *bytes, size_t size) {
    try {
        draco::DecoderBuffer buffer;
        buffer.Init(reinterpret_cast<const char *>(bytes), size);
        auto decoded = draco::Decoder().DecodeMeshFromBuffer(&buffer);
        return decoded.ok() ? new draco_mesh{std::move(decoded).value()} : nullptr;
    } catch (const std::exception &) { // Damaged counts can exhaust the memory.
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
