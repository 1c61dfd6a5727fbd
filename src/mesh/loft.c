#include "mesh/loft.h"

#include "mesh/tangents.h"

/// Points that lie `stride` apart in memory.
typedef struct strand {
    const float3 *points;
    size_t count, stride;
    bool closed;
} strand;

/// Past an open end, the end itself.
static float3 strand_point(strand line, ptrdiff_t index) {
    const ptrdiff_t count = (ptrdiff_t)line.count;
    if (index < 0) index = line.closed ? index + count : 0;
    while (index >= count) index = line.closed ? index - count : count - 1;
    return line.points[(size_t)index * line.stride];
}

/// The slope at an end of `chord`, from the parabola that also takes in the chord beside it.
static float3 slope_beside(float3 chord, float3 neighbour) {
    float own = length3(chord), other = length3(neighbour);
    return own > 0 && other > 0 ? mix3(chord, scale3(neighbour, own / other), own / (own + other)) : chord;
}

/// On a Hermite spline that takes `detail` steps from each point to the next.
static float3 strand_at(strand line, size_t step, size_t detail) {
    const ptrdiff_t index = (ptrdiff_t)(step / detail);
    const float t = (float)(step % detail) / (float)detail;
    const float3 from = strand_point(line, index), to = strand_point(line, index + 1), chord = sub3(to, from);
    float3 leaving = slope_beside(chord, sub3(from, strand_point(line, index - 1)));
    float3 arriving = slope_beside(chord, sub3(strand_point(line, index + 2), to));
    float3 bow = mix3(sub3(leaving, chord), sub3(chord, arriving), t);
    return add_scaled3(add_scaled3(from, chord, t), bow, t * (1 - t));
}

/// Writes a section, and its mirror image if it has one. Returns how many points that is.
static size_t unfold_section(const loft_shape *shape, size_t section, float3 *points) {
    const size_t size = shape->section_size;
    const float3 *given = shape->points + section * size;
    size_t count = 0;
    for (size_t i = 0; i < size; i++) points[count++] = given[i];
    // The middle section decides, so that all come out the same size.
    const float3 *middle = shape->points + shape->section_count / 2 * size;
    for (size_t i = size; shape->mirror && i-- > 0;) {
        bool shared = middle[i].x == 0 && (i == size - 1 || (i == 0 && shape->closed));
        if (!shared) points[count++] = f3(-given[i].x, given[i].y, given[i].z);
    }
    return count;
}

static void add_triangle(mesh *skin, uint32_t a, uint32_t b, uint32_t c) {
    const float3 *p = skin->positions;
    const float3 area = cross3(sub3(p[b], p[a]), sub3(p[c], p[a]));
    if (dot3(area, area) == 0) return; // Between repeats. Without it, each side keeps its own normals.
    const uint32_t corners[3] = {a, b, c};
    for (int i = 0; i < 3; i++) {
        skin->indices[skin->index_count++] = corners[i];
        skin->normals[corners[i]] = add3(skin->normals[corners[i]], normalize3(area));
    }
}

static void stitch(mesh *skin, uint32_t columns, bool closed) {
    skin->index_count = 0;
    for (uint32_t first = 0; first + columns < skin->vertex_count; first += columns) {
        for (uint32_t i = first; i + 1 < first + columns; i++) {
            add_triangle(skin, i, i + 1, i + columns + 1);
            add_triangle(skin, i, i + columns + 1, i + columns);
        }
    }
    for (float3 *row = skin->normals; closed && row < skin->normals + skin->vertex_count; row += columns)
        row[0] = row[columns - 1] = add3(row[0], row[columns - 1]);
    for (float3 *normal = skin->normals; normal < skin->normals + skin->vertex_count; normal++)
        *normal = length3(*normal) > 0 ? normalize3(*normal) : f3(0, 1, 0);
}

static mesh *skin_over(const loft_shape *shape, float3 *section, report *report) {
    const size_t detail = (size_t)shape->detail, size = unfold_section(shape, 0, section);
    const size_t columns = (size - !shape->closed) * detail + 1, rows = (shape->section_count - 1) * detail + 1;
    if ((double)columns * (double)rows > LOFT_MAX_VERTICES) {
        report_error(report, "the loft's %zu by %zu vertices are past the limit of %d", columns, rows,
                     LOFT_MAX_VERTICES);
        return NULL;
    }
    float3 *ribs = try_allocate(shape->section_count * columns, sizeof *ribs, report);
    mesh *skin = ribs ? mesh_create(columns * rows, 6 * columns * rows, MESH_NORMALS | MESH_UVS, report) : NULL;
    for (size_t rib = 0; skin && rib < shape->section_count; rib++) {
        const strand across = {section, unfold_section(shape, rib, section), 1, shape->closed};
        for (size_t column = 0; column < columns; column++)
            ribs[rib * columns + column] = strand_at(across, column, detail);
    }
    for (size_t row = 0; skin && row < rows; row++) {
        for (size_t column = 0; column < columns; column++) {
            const size_t i = row * columns + column;
            skin->positions[i] = strand_at((strand){ribs + column, shape->section_count, columns, false}, row, detail);
            skin->uvs[0][i] = f2((float)column / (float)(columns - 1), 1 - (float)row / (float)(rows - 1));
        }
    }
    if (skin) stitch(skin, (uint32_t)columns, shape->closed);
    free(ribs);
    return skin;
}

mesh *shape_loft(loft_shape shape, report *report) {
    float3 *section = try_allocate(2 * shape.section_size, sizeof *section, report);
    mesh *skin = section ? skin_over(&shape, section, report) : NULL;
    free(section);
    if (!skin) return NULL;
    mesh_changed(skin);
    if (skin->index_count == 0)
        report_error(report, "the loft's sections enclose no surface");
    else if (mesh_generate_tangents(skin, 0, report))
        return skin;
    mesh_release(skin);
    return NULL;
}
