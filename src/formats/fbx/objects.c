#include "formats/fbx/objects.h"

#include <string.h>

// These bound the work of looking a name up.
enum { MAX_OBJECTS = 1 << 22, MAX_PROPERTIES = 1 << 12, MAX_CLASSES = 1 << 8 };

static const fbx_record *find_template(const fbx_record *definitions, fbx_text class_name) {
    int searched = 0;
    FBX_EACH_CHILD(definition, definitions) {
        if (++searched > MAX_CLASSES) break;
        if (fbx_text_equal(fbx_string(definition, 0), class_name))
            return fbx_child(fbx_child(definition, "PropertyTemplate"), "Properties70");
    }
    return NULL;
}

static bool list_objects(fbx_graph *graph, fbx_file *file) {
    const fbx_record *root = file->records.items, *definitions = fbx_child(root, "Definitions");
    const fbx_record *objects = fbx_child(root, "Objects");
    PUSH(graph->objects, (fbx_object){.record = root, .index = -1});
    FBX_EACH_CHILD(record, objects) {
        if (graph->objects.count > MAX_OBJECTS)
            return fbx_fail(file, record->name.start, "there are more objects than the limit of %d", MAX_OBJECTS);
        if (!TRY_RESERVE(graph->objects, 1, file->report)) return false;
        PUSH(graph->objects, (fbx_object){.record = record,
                                          .subclass = fbx_string(record, 2),
                                          .properties = fbx_child(record, "Properties70"),
                                          .shared = find_template(definitions, record->name),
                                          .index = -1});
    }
    return true;
}

// Exporters leave connections to objects that they did not write.
static void connect_objects(fbx_graph *graph, const fbx_record *connections) {
    map by_id = {0};
    EACH(object, graph->objects) {
        uint64_t id = (uint64_t)fbx_integer(object->record, 0);
        if (!map_get(&by_id, id)) map_add(&by_id, id, object);
    }
    FBX_EACH_CHILD(connection, connections) {
        fbx_text kind = fbx_string(connection, 0);
        if (!fbx_text_is(kind, "OO") && !fbx_text_is(kind, "OP")) continue;
        fbx_object *source = map_get(&by_id, (uint64_t)fbx_integer(connection, 1));
        fbx_object *target = map_get(&by_id, (uint64_t)fbx_integer(connection, 2));
        if (source && target) PUSH(target->sources, (fbx_link){source, fbx_string(connection, 3)});
    }
    map_free(&by_id, NULL);
}

// FBX 2020 can count in a coarser unit, and says so by a time code definition other than the old one.
static double ticks_per_second(const fbx_record *header) {
    enum { OLD_DEFINITION = 127 };
    const fbx_record *definition = fbx_child(fbx_child(header, "OtherFlags"), "TCDefinition");
    return fbx_number(definition, 0, OLD_DEFINITION) == OLD_DEFINITION ? 46186158000.0 : 141120000.0;
}

bool fbx_graph_build(fbx_graph *graph, fbx_file *file) {
    const fbx_record *root = file->records.items, *header = fbx_child(root, "FBXHeaderExtension");
    fbx_text creator = fbx_string(fbx_child(header, "Creator"), 0);
    graph->from_blender = memmem(creator.start, creator.size, "Blender", strlen("Blender")) != NULL;
    graph->ticks_per_second = ticks_per_second(header);
    graph->settings.properties = fbx_child(fbx_child(root, "GlobalSettings"), "Properties70");
    if (!list_objects(graph, file)) return false;
    connect_objects(graph, fbx_child(root, "Connections"));
    return true;
}

void fbx_graph_release(fbx_graph *graph) {
    EACH(object, graph->objects) free(object->sources.items);
    free(graph->objects.items);
}

bool fbx_is(const fbx_object *object, const char *class_name, const char *subclass) {
    return fbx_text_is(object->record->name, class_name) && (!subclass || fbx_text_is(object->subclass, subclass));
}

fbx_object *fbx_source(const fbx_object *object, const char *class_name, const char *subclass) {
    EACH(link, object->sources)
        if (fbx_is(link->object, class_name, subclass)) return link->object;
    return NULL;
}

// An ASCII file writes "Class::name". A binary one writes the name, a zero, a one and the class.
char *fbx_object_name(const fbx_file *file, const fbx_object *object) {
    fbx_text name = fbx_string(object->record, 1);
    const char *colons = file->is_binary ? NULL : memmem(name.start, name.size, "::", 2);
    if (colons) name = (fbx_text){colons + 2, name.size - (size_t)(colons + 2 - name.start)};
    return fbx_text_copy(file, name);
}

static const fbx_record *find_property(const fbx_record *properties, fbx_text name) {
    int searched = 0;
    FBX_EACH_CHILD(property, properties) {
        if (++searched > MAX_PROPERTIES) break;
        if (fbx_text_equal(fbx_string(property, 0), name)) return property;
    }
    return NULL;
}

const fbx_record *fbx_property(const fbx_object *object, const char *name) {
    fbx_text wanted = {name, strlen(name)};
    const fbx_record *own = find_property(object->properties, wanted);
    return own ? own : find_property(object->shared, wanted);
}

double fbx_scalar(const fbx_object *object, const char *name, double fallback) {
    return fbx_number(fbx_property(object, name), FBX_FIRST_PROPERTY_VALUE, fallback);
}

float3 fbx_vector(const fbx_object *object, const char *name, float3 fallback) {
    const fbx_record *property = fbx_property(object, name);
    bool is_single = property && property->value_count == FBX_FIRST_PROPERTY_VALUE + 1;
    float3 vector;
    for (size_t i = 0; i < 3; i++)
        vector.at[i] = (float)fbx_number(property, FBX_FIRST_PROPERTY_VALUE + (is_single ? 0 : i), fallback.at[i]);
    return vector;
}

int fbx_choice(const fbx_object *object, const char *name, int count, int fallback) {
    double value = fbx_scalar(object, name, fallback);
    return value >= 0 && value < count ? (int)value : fallback;
}
