#include "formats/assimp/collada.h"

#include "base/text.h"
#include "formats/digits.h"
#include "formats/name_table.h"

#include <string.h>

typedef struct span {
    const char *at, *end;
} span;

/// A tag, with the text that follows it.
typedef struct piece {
    span tag, text;
} piece;

enum { CLAMP_U = 1, MIRROR_U = 2, CLAMP_V = 4, MIRROR_V = 8 };

typedef struct rewriter {
    span rest;
    byte_array *copy;
    report *report;
    bool failed;
    json_object *morph_sources; ///< From "#controller" to "#geometry".
    bool morphs_show;           ///< A morph target has a weight.
    span parameter;             ///< The latest <newparam>'s name.
    name_table sampler_wraps;   ///< Of the current effect's samplers.
} rewriter;

static size_t size_of(span text) { return (size_t)(text.end - text.at); }

static bool starts_with(span text, const char *start) {
    return size_of(text) >= strlen(start) && memcmp(text.at, start, strlen(start)) == 0;
}

// Where `what` starts, or else the end.
static const char *find(span text, const char *what) {
    const char *found = memmem(text.at, size_of(text), what, strlen(what));
    return found ? found : text.end;
}

// Assimp takes no space before the first number of some elements, so the text starts after any.
static piece next_piece(span *rest) {
    const char *closing = starts_with(*rest, "<!--") ? "-->" : starts_with(*rest, "<![CDATA[") ? "]]>" : ">";
    const char *tag_end = starts_with(*rest, "<") ? find(*rest, closing) : NULL;
    piece next = {.tag = {rest->at, !tag_end ? rest->at : tag_end == rest->end ? tag_end : tag_end + strlen(closing)}};
    next.text = (span){next.tag.end, find((span){next.tag.end, rest->end}, "<")};
    while (next.text.at < next.text.end && is_space(*next.text.at)) next.text.at++;
    rest->at = next.text.end;
    return next;
}

// `name` may start with a slash.
static bool is_tag(span tag, const char *name) {
    size_t length = strlen(name);
    if (size_of(tag) < length + 2 || memcmp(tag.at + 1, name, length) != 0) return false;
    return is_space(tag.at[length + 1]) || tag.at[length + 1] == '>' || tag.at[length + 1] == '/';
}

static bool is_empty_element(span tag) { return size_of(tag) > 2 && tag.end[-2] == '/'; }

// Empty, at the tag's end, if there is none.
static span attribute(span tag, const char *name) {
    for (span rest = tag; (rest.at = find(rest, name)) < rest.end; rest.at++) {
        const char *at = rest.at + strlen(name);
        if (rest.at == tag.at || !is_space(rest.at[-1]) || at == tag.end || (*at != '=' && !is_space(*at))) continue;
        while (at < tag.end && (*at == '=' || is_space(*at))) at++;
        if (at < tag.end && (*at == '"' || *at == '\''))
            return (span){at + 1, find((span){at + 1, tag.end}, *at == '"' ? "\"" : "'")};
    }
    return (span){tag.end, tag.end};
}

static char *copy_span(const char *prefix, span text) {
    enum { MAX_NAME_SIZE = 4096 };
    return format_text("%s%.*s", prefix, size_of(text) < MAX_NAME_SIZE ? (int)size_of(text) : MAX_NAME_SIZE, text.at);
}

static void write_span(rewriter *out, span text) {
    out->failed = out->failed || !bytes_append(out->copy, text.at, size_of(text), out->report);
}

static void write_text(rewriter *out, const char *text) { write_span(out, (span){text, text + strlen(text)}); }

// Takes the pieces up to and including the tag `closing`, one for each call. False after that.
static bool next_within(span *rest, const char *closing, piece *next) {
    if (rest->at == rest->end) return false;
    *next = next_piece(rest);
    return !is_tag(next->tag, closing);
}

static bool has_nonzero_digit(span text) {
    for (; text.at < text.end; text.at++)
        if (*text.at >= '1' && *text.at <= '9') return true;
    return false;
}

static void list_morphs(rewriter *out) {
    span controller = {out->rest.at, out->rest.at};
    for (span rest = out->rest; rest.at < rest.end;) {
        piece next = next_piece(&rest);
        if (is_tag(next.tag, "controller")) controller = next.tag;
        if (!is_tag(next.tag, "morph") || is_empty_element(next.tag)) continue;
        char *id = copy_span("#", attribute(controller, "id")), *source = copy_span("", attribute(next.tag, "source"));
        json_object_object_add(out->morph_sources, id, json_object_new_string(source));
        free(id);
        free(source);
        controller.end = controller.at;
        while (next_within(&rest, "/morph", &next))
            out->morphs_show |= is_tag(next.tag, "float_array") && has_nonzero_digit(next.text);
    }
}

// Assimp cannot follow a reference to a morph, so it is led to the morph's base mesh instead.
static void write_past_morph(rewriter *out, span tag, const char *attribute_name) {
    span value = attribute(tag, attribute_name);
    char *reference = copy_span("", value);
    const char *base = json_text(json_member(out->morph_sources, reference));
    free(reference);
    write_span(out, (span){tag.at, base ? value.at : tag.end});
    if (!base) return;
    write_text(out, base);
    write_span(out, (span){value.end, tag.end});
}

static void rewrite_controller(rewriter *out, span tag) {
    char *id = copy_span("#", attribute(tag, "id"));
    if (!json_member(out->morph_sources, id))
        write_span(out, tag);
    else
        for (piece next; next_within(&out->rest, "/controller", &next);) continue;
    free(id);
}

static void rewrite_image(rewriter *out, span tag) {
    span content = {out->rest.at, out->rest.at};
    bool has_source = false;
    for (piece next; !is_empty_element(tag) && next_within(&out->rest, "/image", &next); content.end = out->rest.at)
        has_source |= size_of(next.text) > 0 || starts_with(next.tag, "<![CDATA[");
    write_span(out, (span){tag.at, tag.end - (is_empty_element(tag) ? 2 : 1)});
    write_text(out, ">");
    while (has_source && content.at < content.end) {
        piece next = next_piece(&content);
        write_span(out, next.tag);
        write_span(out, next.text);
    }
    // COLLADA 1.4 reads the text, and 1.5 the <ref>.
    if (!has_source) write_text(out, "<init_from>" COLLADA_NO_IMAGE "<ref>" COLLADA_NO_IMAGE "</ref></init_from>");
    write_text(out, "</image>");
}

static void rewrite_polygon_with_holes(rewriter *out) {
    write_text(out, "<p>");
    const char *separator = "";
    for (piece next; next_within(&out->rest, "/ph", &next);)
        for (int round = 0; round < 2 && size_of(next.text) > 0; round++) {
            write_text(out, separator);
            write_span(out, next.text);
            separator = " ";
        }
    write_text(out, "</p>");
}

static void note_wrap(rewriter *out, piece wrap, int clamp_bit, int mirror_bit) {
    int bit = starts_with(wrap.text, "CLAMP") || starts_with(wrap.text, "BORDER") ? clamp_bit
              : starts_with(wrap.text, "MIRROR")                                  ? mirror_bit
                                                                                  : 0;
    char *sampler = copy_span("", out->parameter);
    int known = name_table_find(&out->sampler_wraps, sampler);
    name_table_set(&out->sampler_wraps, sampler, (known < 0 ? 0 : known) | bit);
    free(sampler);
}

// Assimp ignores a sampler's <wrap_s> and <wrap_t>, but reads Maya's words for them.
static void rewrite_texture(rewriter *out, span tag) {
    static const char *const words[] = {"<wrapU>0</wrapU>", "<mirrorU>1</mirrorU>", "<wrapV>0</wrapV>",
                                        "<mirrorV>1</mirrorV>"};
    char *sampler = copy_span("", attribute(tag, "texture"));
    int bits = name_table_find(&out->sampler_wraps, sampler);
    free(sampler);
    write_span(out, (span){tag.at, tag.end - (is_empty_element(tag) ? 2 : 1)});
    write_text(out, "><extra><technique profile='MAYA'>");
    for (size_t i = 0; bits > 0 && i < COUNT_OF(words); i++)
        if (bits >> i & 1) write_text(out, words[i]);
    write_text(out, is_empty_element(tag) ? "</technique></extra></texture>" : "</technique></extra>");
}

// Assimp reads "nan", but not Microsoft's "-1.#IND" or "-nan(ind)".
static void rewrite_numbers(rewriter *out, span text) {
    const char *unwritten = text.at;
    for (const char *at = text.at, *word = at; at < text.end; at++) {
        if (is_space(*at)) word = at + 1;
        if (*at != '#' && *at != '(') continue;
        write_span(out, (span){unwritten, word});
        write_text(out, "nan");
        while (at + 1 < text.end && !is_space(at[1])) at++;
        unwritten = word = at + 1;
    }
    write_span(out, (span){unwritten, text.end});
}

static void rewrite_tag(rewriter *out, span tag) {
    if (is_tag(tag, "controller")) {
        rewrite_controller(out, tag);
    } else if (is_tag(tag, "instance_controller")) {
        write_past_morph(out, tag, "url");
    } else if (is_tag(tag, "skin")) {
        write_past_morph(out, tag, "source");
        // Assimp takes zeros for this if it is left out.
        write_text(out, "<bind_shape_matrix>1 0 0 0 0 1 0 0 0 0 1 0 0 0 0 1</bind_shape_matrix>");
    } else if (is_tag(tag, "image")) {
        rewrite_image(out, tag);
    } else if (is_tag(tag, "ph") && !is_empty_element(tag)) {
        rewrite_polygon_with_holes(out);
    } else if (is_tag(tag, "texture")) {
        rewrite_texture(out, tag);
    } else {
        write_span(out, tag);
    }
}

static void rewrite_piece(rewriter *out, piece next) {
    if (is_tag(next.tag, "effect")) {
        name_table_release(&out->sampler_wraps);
        out->sampler_wraps = (name_table){0};
    }
    if (is_tag(next.tag, "newparam")) out->parameter = attribute(next.tag, "sid");
    if (is_tag(next.tag, "wrap_s")) note_wrap(out, next, CLAMP_U, MIRROR_U);
    if (is_tag(next.tag, "wrap_t")) note_wrap(out, next, CLAMP_V, MIRROR_V);
    rewrite_tag(out, next.tag);
    if (is_tag(next.tag, "float_array"))
        rewrite_numbers(out, next.text);
    else
        write_span(out, next.text);
}

bool collada_make_plain(const char *path, const file_data *file, byte_array *copy, report *report) {
    decoded_text text;
    if (!text_decode(file->bytes, file->size, &text, report)) return false;
    rewriter out = {.rest = {text.start, text.start + text.size},
                    .copy = copy,
                    .report = report,
                    .morph_sources = json_object_new_object(),
                    .parameter = {text.start, text.start}};
    list_morphs(&out);
    while (!out.failed && out.rest.at < out.rest.end) rewrite_piece(&out, next_piece(&out.rest));
    json_object_put(out.morph_sources);
    name_table_release(&out.sampler_wraps);
    free(text.converted);
    return !out.failed && (!out.morphs_show || report_warning(report, "%s: morph targets are left out", path));
}
