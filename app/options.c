#include "options.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

static bool parse_number(const char *text, double *number) {
    char *end = NULL;
    *number = strtod(text, &end);
    return end != text && !*end && isfinite(*number) && *number >= 0;
}

// Two whole numbers with one of `separators` between them.
static bool parse_pair(const char *text, const char *separators, long *first, long *second) {
    static const char digits[] = "0123456789";
    size_t length = strspn(text, digits);
    if (length == 0 || length > 9 || !text[length] || !strchr(separators, text[length])) return false;
    const char *rest = text + length + 1;
    *first = strtol(text, NULL, 10);
    *second = strtol(rest, NULL, 10);
    return *rest && strlen(rest) <= 9 && strspn(rest, digits) == strlen(rest);
}

static bool add_override(options *chosen, const char *start, const char *rest) {
    char **grown = realloc(chosen->overrides, (chosen->override_count + 1) * sizeof *grown);
    if (grown) chosen->overrides = grown;
    if (!grown || asprintf(&grown[chosen->override_count], "%s%s", start, rest) < 0) return false;
    chosen->override_count++;
    return true;
}

static bool take_size(options *chosen, const char *value) {
    long width = 0, height = 0;
    bool ok = parse_pair(value, "xX", &width, &height) && width > 0 && height > 0;
    chosen->has_size = true;
    chosen->width = (int)width;
    chosen->height = (int)height;
    return ok;
}

const char *quality_name(dio_quality quality) {
    static const char *const names[] = {[DIO_QUALITY_MEDIUM] = "medium",
                                        [DIO_QUALITY_LOW] = "low",
                                        [DIO_QUALITY_HIGH] = "high",
                                        [DIO_QUALITY_PHOTO] = "photo"};
    return names[quality];
}

static bool take_quality(options *chosen, const char *value) {
    chosen->has_quality = true;
    for (chosen->quality = 0; chosen->quality <= DIO_QUALITY_PHOTO; chosen->quality++)
        if (strcasecmp(value, quality_name(chosen->quality)) == 0) return true;
    return false;
}

static bool take_frames(options *chosen, const char *value) {
    chosen->has_frames = true;
    return parse_pair(value, ":", &chosen->first_frame, &chosen->end_frame) && chosen->first_frame < chosen->end_frame;
}

static bool take_shard(options *chosen, const char *value) {
    return parse_pair(value, "/", &chosen->shard, &chosen->shards) && chosen->shard < chosen->shards;
}

static bool take_threads(options *chosen, const char *value) {
    enum { MAX_THREADS = 4096 };
    double count = 0;
    if (!parse_number(value, &count) || count < 1 || count > MAX_THREADS || count != (int)count) return false;
    chosen->renderer.threads = (int)count;
    return true;
}

static bool take_time(options *chosen, const char *value) { return parse_number(value, &chosen->time); }
static bool take_fps(options *chosen, const char *value) {
    return parse_number(value, &chosen->fps) && chosen->fps > 0;
}
static bool take_override(options *chosen, const char *value) {
    return value[0] != '=' && strchr(value, '=') && add_override(chosen, "", value);
}
static bool take_environment(options *chosen, const char *value) {
    return add_override(chosen, "environment.image=", value);
}
static bool take_camera(options *chosen, const char *value) { return add_override(chosen, "camera.use=", value); }
static bool take_angle(options *chosen, const char *key, const char *value) {
    double degrees = 0;
    char start[32], number[32];
    if (!parse_number(value + (value[0] == '-'), &degrees)) return false;
    snprintf(start, sizeof start, "camera.%s=", key);
    snprintf(number, sizeof number, "%.9g", value[0] == '-' ? -degrees : degrees);
    return add_override(chosen, start, number);
}
static bool take_azimuth(options *chosen, const char *value) { return take_angle(chosen, "azimuth", value); }
static bool take_elevation(options *chosen, const char *value) { return take_angle(chosen, "elevation", value); }
static bool take_background(options *chosen, const char *value) {
    if (strcasecmp(value, "transparent") == 0)
        return add_override(chosen, "environment.backplate=", "null") &&
               add_override(chosen, "environment.background=", value);
    const size_t digits = strspn(value + 1, "0123456789abcdefABCDEF");
    if (value[0] == '#' && (value[1 + digits] || (digits != 3 && digits != 6))) return false;
    if (strcasecmp(value, "white") == 0) value = "#fff";
    if (strcasecmp(value, "black") == 0) value = "#000";
    // What is left is a colour as scenes write it, or a file's name.
    return strpbrk(value, "#[./") && add_override(chosen, "environment.backplate=", value);
}
static bool take_up(options *chosen, const char *value) {
    return (strcasecmp(value, "y") == 0 || strcasecmp(value, "z") == 0) &&
           add_override(chosen, "objects.model.up=", value);
}

/// A flag either has `take`, or stores its value (or true, if it has none) at `offset`.
typedef struct flag {
    const char *name, *short_name, *value_name;
    unsigned commands;
    const char *help;
    bool (*take)(options *chosen, const char *value);
    size_t offset;
} flag;

enum { DRAWING = COMMAND_RENDER | COMMAND_BENCH, ALL = DRAWING | COMMAND_INFO | COMMAND_EXPORT | COMMAND_VIEW };

#define STORED(field) .offset = offsetof(options, field)

static const flag flags[] = {
    {"--output", "-o", "FILE", COMMAND_RENDER | COMMAND_EXPORT, "What to write; the suffix chooses the format",
     STORED(output)},
    {"--size", NULL, "WxH", DRAWING | COMMAND_VIEW, "Size in pixels (1280x720)", .take = take_size},
    {"--quality", NULL, "low|medium|high|photo", DRAWING | COMMAND_VIEW,
     "low is playable, high anti-aliased, photo path traced (medium)", .take = take_quality},
    {"--device", NULL, "auto|cpu|gl|gl:N", DRAWING | COMMAND_VIEW,
     "What draws (auto: OpenGL if there is a graphics card, or else the CPU)", STORED(renderer.device)},
    {"--threads", NULL, "N", DRAWING | COMMAND_VIEW, "Threads to draw with (one for each processor that it may use)",
     .take = take_threads},
    {"--time", NULL, "SECONDS", ALL, "Seconds since the start (0); with --frames, the time of frame 0",
     .take = take_time},
    {"--frames", NULL, "A:B", DRAWING, "Frames A to B-1. In a name, {frame} is the number, and {frame:4} pads it",
     .take = take_frames},
    {"--fps", NULL, "N", DRAWING, "Frames a second (30)", .take = take_fps},
    {"--turntable", NULL, NULL, COMMAND_RENDER, "Circles the subject once over the frames", STORED(turntable)},
    {"--views", NULL, "N|FILE", COMMAND_RENDER,
     "Draws from N cameras round the subject, or from those of a NeRF transforms.json", STORED(views)},
    {"--shard", NULL, "K/N", COMMAND_RENDER, "Splits the work into N parts and does only part K, counting from 0",
     .take = take_shard},
    {"--skip-existing", NULL, NULL, COMMAND_RENDER, "Leaves finished files alone, to resume a job",
     STORED(skip_existing)},
    {"--define", "-D", "PATH=VALUE", ALL, "Overrides a scene value: -D camera.fov=30 -D objects.sea.visible=false",
     .take = take_override},
    {"--env", NULL, "FILE", ALL, "Lights the scene with an HDRI; short for -D environment.image=FILE",
     .take = take_environment},
    {"--camera", NULL, "NAME", ALL, "A named camera, or the number of a model's own; short for -D camera.use=NAME",
     .take = take_camera},
    {"--azimuth", NULL, "DEGREES", ALL, "Frames the scene from this side: 0 is +Z and 90 is +X", .take = take_azimuth},
    {"--elevation", NULL, "DEGREES", ALL, "Frames it from this far above the horizon", .take = take_elevation},
    {"--background", NULL, "COLOUR", DRAWING | COMMAND_VIEW,
     "What lies behind the picture: '#rrggbb', white, black, transparent or a photo", .take = take_background},
    {"--up", NULL, "y|z", ALL, "A bare model's upward axis (y); short for -D objects.model.up=AXIS", .take = take_up},
    {"--inputs", NULL, "FILE", ALL, "Replays keys: [{\"time\": 0, \"press\": \"up\"}, ...]", STORED(inputs)},
    {"--record", NULL, "FILE", COMMAND_VIEW, "Writes what you do in the window, for --inputs", STORED(record)},
    {"--depth", NULL, "FILE", COMMAND_RENDER, "Also writes depth: metres in .npy or .exr, millimetres in .png",
     STORED(truth[DIO_CHANNEL_DEPTH])},
    {"--normal", NULL, "FILE", COMMAND_RENDER, "Also writes world-space normals", STORED(truth[DIO_CHANNEL_NORMAL])},
    {"--id", NULL, "FILE", COMMAND_RENDER, "Also writes a segmentation mask: each pixel's object id",
     STORED(truth[DIO_CHANNEL_ID])},
    {"--instance", NULL, "FILE", COMMAND_RENDER, "Also writes an instance mask: a number for each copy of an object",
     STORED(truth[DIO_CHANNEL_INSTANCE])},
    {"--part", NULL, "FILE", COMMAND_RENDER, "Also writes a part mask: a number for each node of each copy of a model",
     STORED(truth[DIO_CHANNEL_PART])},
    {"--flow", NULL, "FILE", COMMAND_RENDER, "Also writes optical flow to the next frame, in pixels, as .npy or .exr",
     STORED(truth[DIO_CHANNEL_FLOW])},
    {"--albedo", NULL, "FILE", COMMAND_RENDER, "Also writes the linear base colour", STORED(truth[DIO_CHANNEL_ALBEDO])},
    {"--labels", NULL, "FILE.json", COMMAND_RENDER,
     "Also writes the camera, and each visible instance's class, boxes and pose", STORED(labels)},
    {"--audio", NULL, "FILE.wav", COMMAND_RENDER,
     "Writes what the camera hears over the frames, or for 5 s; needs no -o", STORED(audio)},
    {"--json", NULL, NULL, COMMAND_INFO | COMMAND_BENCH, "Prints JSON", STORED(json)},
    {"--confine", NULL, "FOLDER", ALL, "Reads no file outside this folder; for input that you do not trust",
     STORED(confine)},
    {"--strict", NULL, NULL, ALL, "Makes every warning an error", STORED(strict)},
    {"--help", "-h", NULL, ALL | COMMAND_NEW, "Prints this help", STORED(help)},
};

#define EACH_FLAG(each) for (const flag *(each) = flags; (each) < flags + sizeof flags / sizeof *flags; (each)++)

// `attached` is set for "--size=64x64" and "-Dseed=2".
static const flag *find_flag(command_id command, const char *argument, const char **attached) {
    EACH_FLAG(each) {
        if (!(each->commands & command)) continue;
        size_t length = strlen(each->name);
        if (strncmp(argument, each->name, length) == 0 && (!argument[length] || argument[length] == '=')) {
            *attached = argument[length] ? argument + length + 1 : NULL;
            return each;
        }
        if (each->short_name && strncmp(argument, each->short_name, 2) == 0) {
            *attached = argument[2] ? argument + 2 : NULL;
            return each;
        }
    }
    return NULL;
}

#define USAGE_ERROR(...) (complain(__VA_ARGS__), false)

static bool apply_flag(const flag *found, const char *value, options *chosen) {
    if (!found->value_name) {
        *(bool *)((char *)chosen + found->offset) = true;
        return !value || USAGE_ERROR("%s takes no value", found->name);
    }
    if (!value || !*value) return USAGE_ERROR("%s needs a value: %s", found->name, found->value_name);
    if (!found->take) *(const char **)((char *)chosen + found->offset) = value;
    return !found->take || found->take(chosen, value) ||
           USAGE_ERROR("%s takes %s, not \"%s\"", found->name, found->value_name, value);
}

// After "--", a file that is called "-" is that file.
static int add_input(command_id command, const char *command_name, const char *word, bool flags_ended,
                     options *chosen) {
    const bool takes_several = command == COMMAND_RENDER || command == COMMAND_INFO;
    if (chosen->input && !takes_several) {
        complain("%s takes one input, but got \"%s\" and \"%s\"", command_name, chosen->input, word);
        return EXIT_USAGE;
    }
    if (flags_ended && strcmp(word, STANDARD_INPUT) == 0 && access(word, F_OK) == 0) word = "./-";
    dio_error error;
    if (!inputs_add(&chosen->input_list, word, takes_several, &error)) return fail_with(&error);
    chosen->input = chosen->input_list.items[0].path;
    return EXIT_DONE;
}

// Moves `arguments` on if the value is a word of its own.
static bool parse_flag(command_id command, const char *command_name, char ***arguments, options *chosen) {
    const char *argument = **arguments, *value = NULL;
    const flag *found = find_flag(command, argument, &value);
    if (!found) return USAGE_ERROR("%s has no flag %s; see diorama %s --help", command_name, argument, command_name);
    if (found->value_name && !value && (*arguments)[1]) value = *++*arguments;
    return apply_flag(found, value, chosen);
}

int options_parse(command_id command, const char *command_name, char **arguments, options *chosen) {
    *chosen = (options){.width = 1280, .height = 720, .fps = 30, .shards = 1};
    int status = EXIT_DONE;
    for (bool flags_ended = false; status == EXIT_DONE && *arguments; arguments++) {
        const char *argument = *arguments;
        if (!flags_ended && strcmp(argument, "--") == 0)
            flags_ended = true;
        else if (!flags_ended && argument[0] == '-' && argument[1])
            status = parse_flag(command, command_name, &arguments, chosen) ? EXIT_DONE : EXIT_USAGE;
        else if (command == COMMAND_NEW && chosen->input && !chosen->output)
            chosen->output = argument;
        else
            status = add_input(command, command_name, argument, flags_ended, chosen);
    }
    if (status != EXIT_DONE || chosen->input || chosen->help) return status;
    complain("%s needs %s", command_name,
             command == COMMAND_NEW ? "a shipped world's name and a folder"
                                    : "an input: a scene file, a model or a world's name");
    return EXIT_USAGE;
}

void options_free(options *chosen) {
    for (size_t i = 0; i < chosen->override_count; i++) free(chosen->overrides[i]);
    free(chosen->overrides);
    inputs_free(&chosen->input_list);
}

void options_print_help(unsigned commands) {
    EACH_FLAG(each) {
        if (!(each->commands & commands)) continue;
        int length = printf("  %2s%s %s %s", each->short_name ? each->short_name : "", each->short_name ? "," : " ",
                            each->name, each->value_name ? each->value_name : "");
        printf("%*s%s\n", 33 - length, "", each->help);
    }
}
