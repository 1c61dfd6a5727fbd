// A record arrives with the sender's pointers in it. They say only whether something follows, and each is replaced in
// its turn: by a copy of what it pointed to or, once the pipe is broken, by null.
#include "formats/assimp/transfer.h"

#include <errno.h>
#include <string.h>

void transfer_bytes(conduit *pipe, void *bytes, size_t size) {
    for (size_t done = 0; done < size && !pipe->broken;) {
        char *rest = (char *)bytes + done;
        done += pipe->sending ? fwrite(rest, 1, size - done, pipe->stream) : fread(rest, 1, size - done, pipe->stream);
        pipe->broken = done < size && (feof(pipe->stream) || errno != EINTR);
        clearerr(pipe->stream);
    }
}

static void *transfer_block(conduit *pipe, const void *senders, size_t count, size_t size) {
    if (!senders || pipe->broken) return NULL;
    report ignored = {0};
    void *block = pipe->sending ? (void *)senders : try_allocate(count, size, &ignored);
    pipe->broken = !block;
    transfer_bytes(pipe, block, count * size);
    if (!pipe->broken) return block;
    if (!pipe->sending) free(block);
    return NULL;
}

#define TRANSFER(pipe, pointer, count) ((pointer) = transfer_block(pipe, pointer, count, sizeof *(pointer)))
#define TRANSFER_ARRAY(pipe, array) \
    ((array).capacity = (array).count = TRANSFER(pipe, (array).items, (array).count) ? (array).count : 0)

static void transfer_text(conduit *pipe, char **text) {
    size_t size = pipe->sending && *text ? strlen(*text) + 1 : 0;
    transfer_bytes(pipe, &size, sizeof size);
    TRANSFER(pipe, *text, size);
}

static void transfer_primitive(conduit *pipe, model_primitive *primitive) {
    mesh *mesh = TRANSFER(pipe, primitive->mesh, 1);
    size_t vertex_count = mesh ? mesh->vertex_count : 0;
    TRANSFER(pipe, primitive->joint_weights, vertex_count * primitive->joints_per_vertex);
    if (!mesh) return;
    TRANSFER(pipe, mesh->indices, mesh->index_count);
    TRANSFER(pipe, mesh->positions, vertex_count);
    TRANSFER(pipe, mesh->normals, vertex_count);
    TRANSFER(pipe, mesh->uvs[0], vertex_count);
    TRANSFER(pipe, mesh->colors, vertex_count);
}

static void transfer_geometry(conduit *pipe, model *geometry) {
    TRANSFER_ARRAY(pipe, geometry->nodes);
    EACH(node, geometry->nodes) transfer_text(pipe, &node->name);
    TRANSFER_ARRAY(pipe, geometry->node_order);
    TRANSFER_ARRAY(pipe, geometry->meshes);
    EACH(group, geometry->meshes) {
        TRANSFER_ARRAY(pipe, group->primitives);
        EACH(primitive, group->primitives) transfer_primitive(pipe, primitive);
    }
    TRANSFER_ARRAY(pipe, geometry->skins);
    EACH(skin, geometry->skins) {
        TRANSFER(pipe, skin->joints, skin->joint_count);
        TRANSFER(pipe, skin->inverse_binds, skin->joint_count);
    }
    TRANSFER_ARRAY(pipe, geometry->clips);
    EACH(animation, geometry->clips) {
        transfer_text(pipe, &animation->name);
        TRANSFER_ARRAY(pipe, animation->channels);
        EACH(channel, animation->channels) {
            TRANSFER(pipe, channel->times, channel->key_count);
            TRANSFER(pipe, channel->values, channel->key_count * channel->width);
        }
    }
}

void transfer_model(conduit *pipe, imported_model *imported) {
    transfer_bytes(pipe, imported, sizeof *imported);
    if (pipe->broken) *imported = (imported_model){0};
    transfer_geometry(pipe, &imported->geometry);
    TRANSFER_ARRAY(pipe, imported->materials);
    EACH(definition, imported->materials)
        for (int slot = 0; slot < MTL_MAP_COUNT; slot++)
            if (TRANSFER(pipe, definition->maps[slot], 1)) transfer_text(pipe, &definition->maps[slot]->file);
    TRANSFER_ARRAY(pipe, imported->images);
    EACH(embedded, imported->images) TRANSFER(pipe, embedded->bytes, embedded->size);
}
