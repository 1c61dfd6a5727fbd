// The command line, parsed.
#pragma once

#include "inputs.h"

/// As bits, so that a flag can list the commands that take it.
typedef enum command_id {
    COMMAND_RENDER = 1 << 0,
    COMMAND_INFO = 1 << 1,
    COMMAND_BENCH = 1 << 2,
    COMMAND_EXPORT = 1 << 3,
    COMMAND_VIEW = 1 << 4,
    COMMAND_NEW = 1 << 5,
} command_id;

enum { CHANNELS = DIO_CHANNEL_ALBEDO + 1 };

typedef struct options {
    const char *input, *inputs, *output, *audio, *record;
    input_list input_list; ///< Only render and info take more than one. `input` is the first.
    const char *labels, *views, *confine;
    const char *truth[CHANNELS]; ///< Where to write each further channel, or null.
    int width, height;
    dio_quality quality;
    dio_renderer_options renderer;
    double time, fps;
    bool has_frames, has_quality, has_size;
    long first_frame, end_frame;
    long shard, shards;
    bool turntable, skip_existing;
    char **overrides;
    size_t override_count;
    bool strict, json, help;
    bool has_warned; ///< The input was loaded before, so its warnings are not printed again.
} options;

/// Reads the arguments after the command's name. Returns EXIT_DONE, or prints what is wrong and returns another status.
int options_parse(command_id command, const char *command_name, char **arguments, options *chosen);
void options_free(options *chosen);
/// Lists the flags that any of `commands` takes.
void options_print_help(unsigned commands);

const char *quality_name(dio_quality quality);
