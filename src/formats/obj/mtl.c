#include "formats/obj/mtl.h"

#include "base/file.h"
#include "base/path.h"
#include "formats/reference.h"
#include "formats/scanner.h"

#include <string.h>

enum { MAX_DEFINITIONS = 1 << 18 };

static const char *const value_keywords[MTL_VALUE_COUNT] = {
    [MTL_DIFFUSE] = "kd",       [MTL_SPECULAR] = "ks",
    [MTL_EMISSIVE] = "ke",      [MTL_SHEEN] = "ps",
    [MTL_FILTER] = "tf",        [MTL_ILLUMINATION] = "illum",
    [MTL_ANISOTROPY] = "aniso", [MTL_ANISOTROPY_TURN] = "anisor",
    [MTL_SHININESS] = "ns",     [MTL_IOR] = "ni",
    [MTL_OPACITY] = "d",        [MTL_TRANSPARENCY] = "tr",
    [MTL_ROUGHNESS] = "pr",     [MTL_METALLIC] = "pm",
    [MTL_CLEARCOAT] = "pc",     [MTL_CLEARCOAT_ROUGHNESS] = "pcr",
};

static const struct {
    const char *keyword;
    int slot;
} map_keywords[] = {
    {"map_kd", MAP_BASE_COLOR},
    {"map_ks", MAP_SPECULAR_COLOR},
    {"map_ke", MAP_EMISSIVE},
    {"map_d", MAP_OPACITY},
    {"map_pr", MAP_ROUGHNESS},
    {"map_pm", MAP_METALLIC},
    {"map_pc", MAP_CLEARCOAT},
    {"map_pcr", MAP_CLEARCOAT_ROUGHNESS},
    {"map_ao", MAP_OCCLUSION},
    {"norm", MAP_NORMAL},
    {"map_norm", MAP_NORMAL},
    {"map_kn", MAP_NORMAL},
    {"bump", MTL_BUMP},
    {"map_bump", MTL_BUMP},
    {"map_ns", MTL_SHININESS_MAP},
    {"map_refl", MTL_REFLECTION_MAP},
    {"refl", MTL_REFLECTION_MAP},
    {"map_normal", MAP_NORMAL},
    {"map_opacity", MAP_OPACITY},
    {"map_emissive", MAP_EMISSIVE},
};

static bool read_value(scanner *scanner, mtl_material *definition, mtl_value which) {
    struct scanner ahead = *scanner;
    word form = scan_word(&ahead);
    // These statements are not worth refusing a model over, unless a decimal comma would hide their value.
    bool only_refines = which >= MTL_SHEEN && which <= MTL_ANISOTROPY_TURN;
    if (only_refines && !memchr(form.start, ',', (size_t)form.length)) {
        float3 *value = &definition->values[which];
        definition->given[which] = scan_optional_number(scanner, &value->x);
        *value = splat3(value->x);
        if (scan_optional_number(scanner, &value->y)) scan_optional_number(scanner, &value->z);
        return true;
    }
    if (word_is(form, "spectral") || word_is(form, "xyz"))
        return report_warning(scanner->report, "%s: line %zu: only RGB colours are supported", definition->library_path,
                              scanner->line);
    if (word_is(form, "-halo")) *scanner = ahead;
    for (ahead = *scanner; scan_more(&ahead); scan_word(&ahead))
        if (scan_non_finite(&ahead))
            return report_warning(scanner->report, "%s: line %zu: a number that is not finite is ignored",
                                  definition->library_path, scanner->line);
    float3 *value = &definition->values[which];
    if (!scan_number(scanner, &value->x)) return false;
    *value = splat3(value->x);
    definition->given[which] = true;
    return which > MTL_EMISSIVE || !scan_more(scanner) ||
           (scan_number(scanner, &value->y) && scan_number(scanner, &value->z));
}

// One to three numbers, of which a flat image needs two.
static bool read_pair(scanner *scanner, float2 *pair) {
    float unused = 0;
    if (!scan_number(scanner, &pair->x)) return false;
    if (scan_optional_number(scanner, &pair->y)) scan_optional_number(scanner, &unused);
    return true;
}

// Some exporters leave the number out, so that the statement's last word follows, which is the file.
static bool read_strength(scanner *scanner, mtl_map *map) {
    if (scan_optional_number(scanner, &map->strength)) return true;
    struct scanner ahead = *scanner;
    scan_word(&ahead);
    return !scan_more(&ahead) || scan_number(scanner, &map->strength);
}

static void read_channel(scanner *scanner, mtl_map *map) {
    static const char *const channels[] = {"r", "g", "b", "m", "l", "z"};
    struct scanner ahead = *scanner;
    word name = scan_word(&ahead);
    for (int i = 0; i < (int)COUNT_OF(channels); i++) {
        if (!word_is(name, channels[i])) continue;
        map->channel = i < 4 ? i : 0;
        *scanner = ahead;
    }
}

// Takes the next word and its arguments if it is an option, and says so in `taken`.
static bool read_option(scanner *scanner, mtl_map *map, bool *taken) {
    static const char *const unused_with_word[] = {"-blendu",     "-blendv", "-boost", "-cc",
                                                   "-colorspace", "-texres", "-type"};
    struct scanner before = *scanner;
    word option = scan_word(scanner);
    float2 unused;
    *taken = true;
    if (word_is(option, "-o")) return read_pair(scanner, &map->offset);
    if (word_is(option, "-s")) return read_pair(scanner, &map->scale);
    if (word_is(option, "-t") || word_is(option, "-mm")) return read_pair(scanner, &unused);
    if (word_is(option, "-bm")) return read_strength(scanner, map);
    if (word_is(option, "-clamp")) {
        map->wrap[0] = map->wrap[1] = word_is(scan_word(scanner), "on") ? WRAP_CLAMP : WRAP_REPEAT;
        return true;
    }
    if (word_is(option, "-imfchan")) {
        read_channel(scanner, map);
        return true;
    }
    for (size_t i = 0; i < COUNT_OF(unused_with_word); i++) {
        if (!word_is(option, unused_with_word[i])) continue;
        scan_word(scanner);
        return true;
    }
    *scanner = before;
    *taken = false;
    return true;
}

static char *without_quotes(char *name) {
    size_t length = strlen(name);
    if (length < 2 || name[0] != '"' || name[length - 1] != '"') return name;
    memmove(name, name + 1, length - 2);
    name[length - 2] = '\0';
    return name;
}

static void release_map(mtl_map *map) {
    if (map) free(map->file);
    free(map);
}

void mtl_release_maps(mtl_material *definition) {
    for (int slot = 0; slot < MTL_MAP_COUNT; slot++) release_map(definition->maps[slot]);
}

// As in "Map #3.png", where the name has no suffix yet.
static bool name_goes_on(const scanner *name, const scanner *scanner) {
    if (scanner->end - scanner->at < 2 || *scanner->at != '#' || (uint8_t)scanner->at[1] <= ' ') return false;
    for (int back = 1; name->at && back <= 5 && back <= name->end - name->at; back++)
        if (name->end[-back] == '.') return false;
    return name->at != NULL;
}

// The file's name is the words that are not options, which may stand before or after it.
static bool read_map(scanner *scanner, mtl_map **slot) {
    mtl_map map = {.line = scanner->line, .scale = f2(1, 1), .strength = 1, .channel = -1};
    struct scanner name = {0};
    while (scan_more(scanner) || name_goes_on(&name, scanner)) {
        bool was_option = false;
        if (!read_option(scanner, &map, &was_option)) return false;
        if (was_option) continue;
        if (!name.at) name = *scanner;
        scan_word(scanner);
        name.end = scanner->at;
    }
    if (!name.at) return true; // Exporters write the keyword even for an empty slot.
    map.file = without_quotes(scan_name(&name));
    release_map(*slot);
    *slot = copy_bytes(&map, sizeof map);
    return true;
}

static char *loose_name(const char *name) {
    char *loose = text_folded(name), *comment = strstr(loose, " #");
    if (comment && (comment[2] < '0' || comment[2] > '9')) *comment = '\0';
    for (char *space = strchr(loose, ' '); space; space = strchr(space, ' ')) *space = '_';
    return without_quotes(loose);
}

static bool start_material(mtl_library *library, scanner *scanner) {
    if (library->materials.count == MAX_DEFINITIONS)
        return FAIL(scanner->report, "there are more materials than the limit of %d", MAX_DEFINITIONS);
    char *name = scan_name(scanner);
    name_table_set(&library->materials_by_name, name, (int)library->materials.count);
    char *loose = loose_name(name);
    name_table_set(&library->materials_by_loose_name, loose, (int)library->materials.count);
    free(loose);
    free(name);
    PUSH(library->materials, (mtl_material){.library_path = library->paths.items[library->paths.count - 1],
                                            .obj_path = library->obj_path,
                                            .from_blender = library->from_blender});
    return true;
}

// Every exporter adds keywords of its own, so unknown ones pass in silence.
static bool read_statement(void *context, scanner *scanner, word keyword) {
    mtl_library *library = context;
    if (word_is(keyword, "#")) library->from_blender |= word_is(scan_word(scanner), "blender");
    if (word_is(keyword, "newmtl")) return start_material(library, scanner);
    if (library->materials.count == 0) return true;
    mtl_material *definition = &library->materials.items[library->materials.count - 1];
    if (definition->library_path != library->paths.items[library->paths.count - 1]) return true;
    for (int which = 0; which < MTL_VALUE_COUNT; which++)
        if (word_is(keyword, value_keywords[which])) return read_value(scanner, definition, (mtl_value)which);
    for (size_t i = 0; i < COUNT_OF(map_keywords); i++)
        if (word_is(keyword, map_keywords[i].keyword))
            return read_map(scanner, &definition->maps[map_keywords[i].slot]);
    return true;
}

static bool read_library(mtl_library *library, const char *obj_path, const char *name, const loader *loader) {
    report opening = {0};
    char *path = reference_resolve(loader->files, obj_path, name, &opening);
    if (path && name_table_find(&library->paths_seen, path) >= 0) {
        free(path);
        return true;
    }
    file_data file;
    if (!path || !file_open(loader->files, path, &file, &opening)) {
        free(path);
        library->incomplete = true;
        return report_warning(loader->report, "%s: mtllib: %s", obj_path, opening.error);
    }
    name_table_set(&library->paths_seen, path, 0);
    PUSH(library->paths, path);
    library->obj_path = obj_path;
    library->from_blender = false;
    bool ok = scan_statements(file.bytes, file.size, read_statement, library, loader->report) ||
              FAIL_WITHIN(loader->report, "%s", path);
    file_close(&file);
    return ok;
}

// Names may hold spaces and are also separated by them, so a name ends at a space only after ".mtl".
static size_t name_length(const char *list) {
    size_t length = 0;
    for (; list[length]; length++) {
        if (length < 4 || (list[length] != ' ' && list[length] != '\t')) continue;
        if (list[length - 1] == '"' || word_is((word){list + length - 4, 4}, ".mtl")) break;
    }
    return length;
}

bool mtl_read_libraries(mtl_library *library, const char *obj_path, const char *list, const loader *loader) {
    bool ok = true;
    for (const char *first = list; ok && *list && (*list != '#' || list == first); list += strspn(list, " \t")) {
        size_t length = name_length(list);
        char *name = without_quotes(format_text("%.*s", (int)length, list));
        ok = read_library(library, obj_path, name, loader);
        free(name);
        list += length;
    }
    return ok;
}

bool mtl_read_namesake(mtl_library *library, const char *obj_path, const loader *loader) {
    const char *obj_name = path_name(obj_path);
    char *name = format_text("%.*smtl", (int)(strlen(obj_name) - strlen(path_suffix(obj_name))), obj_name);
    char *path = path_resolve(loader->files, obj_path, name);
    bool ok = !file_readable(loader->files, path) || read_library(library, obj_path, name, loader);
    free(path);
    free(name);
    return ok;
}

const mtl_material *mtl_find(const mtl_library *library, const char *name) {
    int index = name_table_find(&library->materials_by_name, name);
    if (index < 0) {
        char *loose = loose_name(name);
        index = name_table_find(&library->materials_by_loose_name, loose);
        free(loose);
    }
    return index < 0 ? NULL : &library->materials.items[index];
}

void mtl_release(mtl_library *library) {
    EACH(definition, library->materials) mtl_release_maps(definition);
    EACH(path, library->paths) free(*path);
    free(library->materials.items);
    free(library->paths.items);
    name_table_release(&library->materials_by_name);
    name_table_release(&library->materials_by_loose_name);
    name_table_release(&library->paths_seen);
}
