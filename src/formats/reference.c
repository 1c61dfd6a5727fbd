#include "formats/reference.h"

#include "base/file.h"
#include "base/path.h"

#include <string.h>
#include <strings.h>

int hex_digit_value(char digit) {
    if (digit >= '0' && digit <= '9') return digit - '0';
    int letter = digit | 0x20;
    return letter >= 'a' && letter <= 'f' ? letter - 'a' + 10 : -1;
}

size_t reference_unescape(char *text) {
    char *to = text;
    for (const char *from = text; *from; from++) {
        bool escape = from[0] == '%' && hex_digit_value(from[1]) >= 0 && hex_digit_value(from[2]) >= 0;
        *to++ = escape ? (char)(hex_digit_value(from[1]) * 16 + hex_digit_value(from[2])) : *from;
        if (escape) from += 2;
    }
    *to = '\0';
    return (size_t)(to - text);
}

char *reference_find(const file_access *files, const char *referrer, const char *reference) {
    if (strncasecmp(reference, "file://", 7) == 0)
        reference += strncasecmp(reference + 7, "localhost/", 10) == 0 ? 16 : 7;
    char *unescaped = copy_text(reference);
    reference_unescape(unescaped);
    char *path = path_resolve(files, referrer, unescaped);
    free(unescaped);
    if (file_readable(files, path) || !strchr(reference, '%')) return path;
    // Many exporters do not escape, so the percent sign may be part of the name.
    char *literal = path_resolve(files, referrer, reference);
    bool literal_found = file_readable(files, literal);
    free(literal_found ? path : literal);
    return literal_found ? literal : path;
}

char *reference_resolve(const file_access *files, const char *referrer, const char *reference, report *report) {
    size_t scheme_length = strcspn(reference, ":/\\");
    bool has_scheme = scheme_length > 1 && strncmp(reference + scheme_length, "://", 3) == 0; // "C://" is a drive.
    if (!has_scheme || strncasecmp(reference, "file:", 5) == 0) return reference_find(files, referrer, reference);
    report_error(report, "%s: a network address is never read; put the file beside the model", reference);
    return NULL;
}

// To be freed, or null. The last two folders are where Sketchfab's downloads and Gazebo's models keep textures.
static char *find_nearby(const file_access *files, const char *referrer, const char *reference) {
    static const char *const folders[] = {"", "textures/", "../textures/", "../materials/textures/"};
    char *name = copy_text(reference), *found = NULL;
    reference_unescape(name); // A separator may be escaped too.
    const char *spellings[] = {path_name(name), path_name(reference)};
    for (size_t i = 0; !found && i < COUNT_OF(folders); i++)
        for (size_t k = 0; !found && k < (strchr(reference, '%') ? 2U : 1U); k++) {
            char *relative = format_text("%s%s", folders[i], spellings[k]);
            found = path_resolve(files, referrer, relative);
            free(relative);
            if (file_readable(files, found)) break;
            free(found);
            found = NULL;
        }
    free(name);
    return found;
}

static char *find_texture(const file_access *files, const char *referrer, const char *reference, texture_match *match,
                          report *report) {
    // Robots' models name their own package, which is no network address.
    bool names_package = strncmp(reference, "model://", 8) == 0 || strncmp(reference, "package://", 10) == 0;
    char *path = names_package ? reference_find(files, referrer, reference)
                               : reference_resolve(files, referrer, reference, report);
    *match = path && file_readable(files, path) ? TEXTURE_AS_WRITTEN : TEXTURE_MISSING;
    char *nearby = path && *match == TEXTURE_MISSING ? find_nearby(files, referrer, reference) : NULL;
    if (!nearby) return path;
    free(path);
    *match = TEXTURE_NEARBY;
    return nearby;
}

char *reference_resolve_texture(const file_access *files, const char *referrer, const char *reference, report *report) {
    texture_match match;
    return find_texture(files, referrer, reference, &match, report);
}

texture_match reference_match(const file_access *files, const char *referrer, const char *reference) {
    texture_match match;
    free(find_texture(files, referrer, reference, &match, &(report){0}));
    return match;
}
