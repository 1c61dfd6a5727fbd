#include "device/cpu/cpu.h"

#include "device/cpu/scheduler.h"

#include <assert.h>
#include <stdio.h>
#include <string.h>

enum { MAX_TEXTURE_SIZE = 16384, MAX_BUFFER_TEXELS = 1 << 27, TEXTURE_UNITS = 64 };
enum { ARENA_SIZE = 1 << 22, INPUT_ALIGNMENT = 16 };

typedef struct cpu_device {
    device base;
    scheduler scheduler;
    recording recording;
    char *arena; ///< Holds the shaders and inputs of the recorded draws.
    size_t arena_used;
    const shader *last_shader;
    const bound_shader *bound;
} cpu_device;

static cpu_device *as_cpu(device *device) { return (cpu_device *)device; }

// Whatever reads, changes or frees what a recorded draw may use calls this first.
static void flush(device *device) { scheduler_flush(&as_cpu(device)->scheduler, &as_cpu(device)->recording); }

static void do_nothing(device *device) { (void)device; }

static void destroy(device *device) {
    cpu_device *cpu = as_cpu(device);
    scheduler_free(&cpu->scheduler);
    free(cpu->recording.draws.items);
    free(cpu->recording.instances.items);
    free(cpu->arena);
    free(cpu);
}

static void *create_texture(device *device, texture_spec spec, const void *const *mips) {
    cpu_texture *made = cpu_texture_create(spec, mips);
    if (!made) DEVICE_FAIL(device, "there is not enough memory for a texture of %dx%d pixels", spec.width, spec.height);
    return made;
}

static void write_texture(const texture *texture, int mip, int layer, rectangle area, const void *pixels) {
    flush(texture->device);
    cpu_texture_write(texture->storage, mip, layer, area, pixels);
}

typedef struct transfer {
    const cpu_texture *from, *to;
    int layer, first_y;
    char *first_row;
    ptrdiff_t row_step;
} transfer;

static void transfer_band(const void *context, rectangle band) {
    const transfer *job = context;
    if (job->to)
        cpu_texture_copy(job->from, job->to, job->layer, band);
    else
        cpu_texture_read(job->from, 0, band, job->first_row + (band.y - job->first_y) * job->row_step, job->row_step);
}

static void read_texture(const texture *texture, rectangle area, void *first_row, ptrdiff_t row_step) {
    flush(texture->device);
    const transfer job = {texture->storage, .first_y = area.y, .first_row = first_row, .row_step = row_step};
    scheduler_for_bands(&as_cpu(texture->device)->scheduler, area, transfer_band, &job);
}

static const void *map_texture(const texture *texture) {
    flush(texture->device);
    return ((const cpu_texture *)texture->storage)->mips[0];
}

static void copy_texture(const texture *from, const texture *to, int layer, rectangle area) {
    flush(from->device);
    scheduler_for_bands(&as_cpu(from->device)->scheduler, area, transfer_band,
                        &(transfer){from->storage, to->storage, .layer = layer});
}

static void make_mips(const texture *texture) {
    flush(texture->device);
    cpu_texture_make_mips(texture->storage);
}

static void free_texture(const texture *texture) {
    flush(texture->device);
    cpu_texture_destroy(texture->storage);
}

/// A vertex buffer or an index buffer.
typedef struct cpu_buffer {
    vertex_stream stream;
    cpu_indices *indices;
} cpu_buffer;

static void *create_vertices(device *device, const float *floats, size_t vertex_count, int components) {
    (void)device;
    (void)vertex_count;
    return copy_bytes(&(cpu_buffer){.stream = {floats, components}}, sizeof(cpu_buffer));
}

static void *create_indices(device *device, const uint32_t *indices, size_t count, primitive primitive) {
    const cpu_buffer made = {.indices =
                                 cpu_indices_create(indices, count, primitive, as_cpu(device)->scheduler.workers)};
    if (made.indices) return copy_bytes(&made, sizeof made);
    DEVICE_FAIL(device, "there is not enough memory for a mesh of %zu indices", count);
    return NULL;
}

static void free_buffer(const buffer *buffer) {
    cpu_buffer *own = buffer->storage;
    if (own->indices) {
        flush(buffer->device);
        cpu_indices_destroy(own->indices);
    }
    free(own);
}

static void begin_pass(device *device, const render_pass *pass) {
    flush(device);
    recording *recording = &as_cpu(device)->recording;
    for (int i = 0; i < PASS_MAX_COLORS; i++) recording->colors[i] = pass->colors[i] ? pass->colors[i]->storage : NULL;
    recording->depth = pass->depth ? pass->depth->storage : NULL;
    recording->layer = pass->layer;
    const cpu_texture *target = recording->colors[0] ? recording->colors[0] : recording->depth;
    recording->samples = target ? target->samples : 1;
    recording->viewport = pass->viewport;
    recording->clear_colors = pass->clear_colors;
    recording->clear_depth = pass->clear_depth;
}

static size_t aligned(size_t size) { return (size + INPUT_ALIGNMENT - 1) / INPUT_ALIGNMENT * INPUT_ALIGNMENT; }

static const void *keep(cpu_device *cpu, const void *bytes, size_t size) {
    const void *copy = memcpy(cpu->arena + cpu->arena_used, bytes, size);
    cpu->arena_used += aligned(size);
    return copy;
}

// A group that is the same as in the last call is not copied again, which keeps the copies in the cache.
static void use_shader(device *device, const shader_call *call) {
    cpu_device *cpu = as_cpu(device);
    const shader *shader = call->shader;
    size_t needed = aligned(sizeof(bound_shader));
    for (int i = 0; i < shader->group_count; i++) needed += aligned(shader->groups[i]->size);
    if (cpu->arena_used + needed > ARENA_SIZE) flush(device);
    if (cpu->recording.draws.count == 0) {
        cpu->arena_used = 0;
        cpu->last_shader = NULL;
    }
    bound_shader bound = {.program = shader->cpu_programs[cpu->scheduler.kernels->isa]};
    for (int i = 0; i < shader->group_count; i++) {
        const size_t size = shader->groups[i]->size;
        const bool is_same = shader == cpu->last_shader && memcmp(cpu->bound->inputs[i], call->groups[i], size) == 0;
        bound.inputs[i] = is_same ? cpu->bound->inputs[i] : keep(cpu, call->groups[i], size);
    }
    cpu->bound = keep(cpu, &bound, sizeof bound);
    cpu->last_shader = shader;
}

static uint32_t clusters_holding(const cpu_indices *indices, uint32_t primitives) {
    uint32_t count = (uint32_t)indices->clusters.count;
    while (count > 0 && indices->clusters.items[count - 1].first_primitive >= primitives) count--;
    return count;
}

recorded_draw cpu_device_describe_draw(device *device, const geometry *geometry) {
    const cpu_indices *indices = ((const cpu_buffer *)geometry->indices.storage)->indices;
    recorded_draw draw = {as_cpu(device)->bound, .indices = indices,
                          .primitive_count = (uint32_t)(geometry->index_count / corner_count(indices->primitive))};
    for (int i = 0; i < MAX_VERTEX_STREAMS; i++)
        if (geometry->streams[i].storage) draw.streams[i] = ((const cpu_buffer *)geometry->streams[i].storage)->stream;
    return draw;
}

static void record_draw(cpu_device *cpu, const pipeline *pipeline, const geometry *geometry) {
    recording *recording = &cpu->recording;
    recorded_draw draw = cpu_device_describe_draw(&cpu->base, geometry);
    draw.pipeline = *pipeline;
    draw.first_instance = (uint32_t)recording->instances.count;
    draw.instance_count = (uint32_t)geometry->instance_count;
    draw.cluster_count = clusters_holding(draw.indices, draw.primitive_count);
    if (draw.cluster_count == 0) return;
    RESERVE(recording->instances, geometry->instance_count);
    memcpy(recording->instances.items + draw.first_instance, geometry->instances,
           draw.instance_count * sizeof(instance_data));
    recording->instances.count += draw.instance_count;
    PUSH(recording->draws, draw);
}

static void draw(device *device, const pipeline *pipeline, const geometry *geometry) {
    cpu_device *cpu = as_cpu(device);
    assert(pipeline->depth != DEPTH_WRITE || pipeline->blend == BLEND_REPLACE);
    if (geometry) {
        record_draw(cpu, pipeline, geometry);
        return;
    }
    flush(device);
    scheduler_draw_fullscreen(&cpu->scheduler, &cpu->recording, cpu->bound, pipeline);
}

static const device_backend backend = {
    .destroy = destroy,
    .enter = do_nothing,
    .leave = flush,
    .poll = do_nothing,
    .finish = flush,
    .create_texture = create_texture,
    .write_texture = write_texture,
    .read_texture = read_texture,
    .map_texture = map_texture,
    .copy_texture = copy_texture,
    .make_mips = make_mips,
    .free_texture = free_texture,
    .create_vertices = create_vertices,
    .create_indices = create_indices,
    .free_buffer = free_buffer,
    .begin_pass = begin_pass,
    .use_shader = use_shader,
    .draw = draw,
};

static const kernel_set *kernels_for(cpu_isa isa) {
#if DIORAMA_AVX2
    if (isa == CPU_ISA_BEST && __builtin_cpu_supports("avx2")) return &kernels_avx2;
#endif
    (void)isa;
    return &kernels_portable;
}

const kernel_set *cpu_device_kernels(device *device) { return as_cpu(device)->scheduler.kernels; }

device *cpu_device_create(workers *workers, cpu_isa isa) {
    cpu_device *cpu = NEW(cpu_device);
    cpu->scheduler.kernels = kernels_for(isa);
    cpu->scheduler.workers = workers;
    cpu->arena = allocate(ARENA_SIZE, 1);
    cpu->base.backend = &backend;
    device_info *info = &cpu->base.info;
    *info = (device_info){.kind = DEVICE_CPU,
                          .is_software = true,
                          .shares_memory = true,
                          .can_multisample = true,
                          .max_texture_size = MAX_TEXTURE_SIZE,
                          .max_buffer_texels = MAX_BUFFER_TEXELS,
                          .texture_units = TEXTURE_UNITS};
    const int threads = workers_thread_count(workers);
    snprintf(info->name, sizeof info->name, "Diorama CPU (%s, %d thread%s)",
             cpu->scheduler.kernels == &kernels_portable ? "portable" : "AVX2", threads, threads == 1 ? "" : "s");
    return &cpu->base;
}
