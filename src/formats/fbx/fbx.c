#include "formats/fbx/fbx.h"

#include "formats/fbx/reader.h"

static bool convert_materials(const fbx_reader *reader, const loader *loader) {
    // A file may hold many that nothing uses, and their textures are neither decoded nor missed.
    const mtl_material **used = allocate(reader->materials.count, sizeof *used);
    EACH(group, reader->result->meshes)
        EACH(primitive, group->primitives)
            used[primitive->material] = &reader->materials.items[primitive->material].definition;
    bool ok = mtl_convert(used, reader->materials.count, loader, reader->result);
    free(used);
    return ok;
}

static void release_reader(fbx_reader *reader) {
    EACH(node, reader->nodes) {
        free(node->translation.tracks.items);
        free(node->rotation.tracks.items);
        free(node->scaling.tracks.items);
        free(node->visibility.tracks.items);
    }
    EACH(channel, reader->blend_channels) {
        free(channel->percent.tracks.items);
        free(channel->shapes.items);
        free(channel->full_percents.items);
    }
    EACH(entry, reader->materials) mtl_release_maps(&entry->definition);
    free(reader->nodes.items);
    free(reader->instances.items);
    free(reader->blend_channels.items);
    free(reader->materials.items);
    free(reader->videos.items);
    name_table_release(&reader->videos_by_path);
    fbx_graph_release(&reader->graph);
    fbx_file_release(&reader->file);
}

bool fbx_read(const char *path, const file_data *file, const loader *loader, model *result) {
    fbx_reader reader = {.files = loader->files, .result = result};
    const progress_span whole = loader->report->step;
    bool ok = report_step(loader->report, whole, 0, 0.6f) && fbx_file_parse(&reader.file, path, file, loader->report) &&
              fbx_graph_build(&reader.graph, &reader.file) && fbx_warn_of_omissions(&reader) &&
              fbx_read_materials(&reader) && fbx_read_blend_channels(&reader) && fbx_read_nodes(&reader) &&
              fbx_read_clips(&reader) && report_step(loader->report, whole, 0.6f, 1) &&
              convert_materials(&reader, loader);
    release_reader(&reader);
    return ok;
}
