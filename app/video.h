// MP4, WebM and GIF, by piping pictures to the ffmpeg program.
#pragma once

#include "draft.h"
#include "options.h"

#include <stdio.h>
#include <sys/types.h>

typedef struct video {
    draft file;
    pid_t encoder;
    FILE *pipe;
    int width, height;
    int padded_width, padded_height;
} video;

bool is_video_name(const char *name);
/// Whether the format of that video can hold the frame rate.
bool video_check_fps(const char *name, double fps, dio_error *error);
/// Call it before any thread starts.
void video_prepare(void);

/// Starts the video of frames `first` to `end` - 1. It records their sound first, which changes the scene's time.
bool video_open(video *video, const char *name, const options *chosen, dio_scene *scene, long first, long end,
                dio_error *error);
/// False if ffmpeg has stopped, for which video_close gives the reason.
bool video_add(video *video, const dio_image *image);
/// Keeps the file if it is `complete`. Returns false only for a failure of the video's own.
bool video_close(video *video, bool complete, dio_error *error);
