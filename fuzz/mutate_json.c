// Changing bytes at random mostly breaks JSON's syntax, and so never reaches the reader behind it. These change values.
#include "libfuzzer.h"

#include "base/json.h"
#include "base/random.h"

#include <string.h>

static const char *const AWKWARD_VALUES =
    "[0, 1, 2, 3, 4, 7, -1, 0.5, -0.0, 1e-7, 1e-20, 1e-44, 90, 180, 255, 1e7, 1e15, -1e18, 3e38, -3e38, 1e300, NaN, "
    "2147483647, -2147483648, 4294967296, true, false, null, '', [], {}, [0, 0, 0], [1e18, 1e18, 1e18], "
    "[1e-30, 1e-30], {'keys': [[0, 0], [0.2, 1e9]], 'smooth': true, 'loop': true}]";

/// A value within a document: a list's item if `key` is null, and otherwise an object's member.
typedef struct slot {
    json_object *holder, *value;
    const char *key;
    size_t index;
} slot;

typedef struct document {
    json_object *root;
    ARRAY(slot) slots;
} document;

static void list_slots(document *whole, json_object *holder) {
    for (size_t i = 0; i < json_count(holder); i++) {
        PUSH(whole->slots, (slot){holder, json_object_array_get_idx(holder, i), NULL, i});
        list_slots(whole, json_object_array_get_idx(holder, i));
    }
    if (!json_object_is_type(holder, json_type_object)) return;
    json_object_object_foreach(holder, key, member) {
        PUSH(whole->slots, (slot){holder, member, key, 0});
        list_slots(whole, member);
    }
}

// It has no slots if the bytes are not JSON.
static document open_document(const uint8_t *bytes, size_t size) {
    report ignored = {0};
    document whole = {.root = json_parse(bytes, size, &ignored)};
    list_slots(&whole, whole.root);
    return whole;
}

static void close_document(document *whole) {
    json_object_put(whole->root);
    free(whole->slots.items);
}

// Zero if it does not fit.
static size_t write_text(json_object *value, uint8_t *bytes, size_t capacity) {
    size_t size = 0;
    const char *text = json_object_to_json_string_length(value, JSON_C_TO_STRING_NOSLASHESCAPE, &size);
    if (size > capacity) return 0;
    memcpy(bytes, text, size);
    return size;
}

static slot any_slot(const document *whole, random_stream *random) {
    return whole->slots.items[random_below(random, (uint32_t)whole->slots.count)];
}

static void replace(slot place, json_object *value) {
    if (place.key)
        json_object_object_add(place.holder, place.key, value);
    else
        json_object_array_put_idx(place.holder, place.index, value);
}

static void graft(slot place, slot from, bool beside) {
    json_object *copy = json_tokener_parse(json_object_to_json_string(from.value));
    if (beside && !place.key)
        json_object_array_add(place.holder, copy);
    else if (beside && from.key)
        json_object_object_add(place.holder, from.key, copy);
    else
        replace(place, copy);
}

static json_object *changed_value(json_object *value, random_stream *random) {
    bool slightly = random_below(random, 3) > 0;
    if (slightly && json_text(value)) { // Texts have grammars of their own, such as a rule's or a path's.
        char text[1024];
        size_t size = strnlen(json_text(value), sizeof text);
        memcpy(text, json_text(value), size);
        return json_object_new_string_len(text, (int)LLVMFuzzerMutate((uint8_t *)text, size, sizeof text));
    }
    if (slightly && json_object_is_type(value, json_type_int) && random_below(random, 2))
        return json_object_new_int64((int64_t)json_object_get_int(value) + random_below(random, 9) - 4);
    json_object *all = json_tokener_parse(AWKWARD_VALUES);
    json_object *one = json_object_get(json_object_array_get_idx(all, random_below(random, (uint32_t)json_count(all))));
    json_object_put(all);
    return one;
}

static void mutate(const document *whole, random_stream *random) {
    slot place = any_slot(whole, random);
    uint32_t choice = random_below(random, 8);
    if (choice == 0 && place.key)
        json_object_object_del(place.holder, place.key);
    else if (choice == 0)
        json_object_array_del_idx(place.holder, place.index, 1);
    else if (choice <= 2)
        graft(place, any_slot(whole, random), choice == 1);
    else
        replace(place, changed_value(place.value, random));
}

size_t LLVMFuzzerCustomMutator(uint8_t *bytes, size_t size, size_t capacity, unsigned seed) {
    random_stream random = random_start(seed, 0);
    document whole = random_below(&random, 8) ? open_document(bytes, size) : (document){0};
    size_t written = 0;
    if (whole.slots.count) {
        mutate(&whole, &random);
        written = write_text(whole.root, bytes, capacity);
    }
    close_document(&whole);
    return written ? written : LLVMFuzzerMutate(bytes, size, capacity);
}

size_t LLVMFuzzerCustomCrossOver(const uint8_t *bytes, size_t size, const uint8_t *other, size_t other_size,
                                 uint8_t *result, size_t capacity, unsigned seed) {
    random_stream random = random_start(seed, 0);
    document whole = open_document(bytes, size), donor = open_document(other, other_size);
    size_t written = 0;
    if (whole.slots.count && donor.slots.count) {
        slot place = any_slot(&whole, &random);
        graft(place, any_slot(&donor, &random), true);
        written = write_text(whole.root, result, capacity);
    }
    close_document(&whole);
    close_document(&donor);
    return written;
}
