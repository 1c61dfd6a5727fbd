#include "video.h"

#include "output_name.h"
#include "stage.h"

#include <assert.h>
#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <pthread.h>
#include <signal.h>
#include <spawn.h>
#include <stdatomic.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum { MAX_ARGUMENTS = 64, PIPE_BYTES = 1 << 20, WAV_HEADER_BYTES = 44 };
static const struct timespec SIGNAL_POLL_INTERVAL = {.tv_nsec = 5000000};

typedef struct video_format {
    const char *suffix, *sound_codec;
    bool needs_even_size;
    double max_fps;
    const char *arguments[24];
} video_format;

// Left to itself, ffmpeg converts with BT.601 and does not say so, and players then guess.
#define TAGGED_COLOR                                                                                               \
    "-vf", "scale=out_color_matrix=bt709:out_range=tv,format=yuv420p", "-colorspace", "bt709", "-color_primaries", \
        "bt709", "-color_trc", "iec61966-2-1"

// The encoders share the processor with the drawing, so they run at quick settings.
static const video_format formats[] = {
    {".mp4",
     "aac",
     true,
     INFINITY,
     {TAGGED_COLOR, "-c:v", "libx264", "-preset", "superfast", "-crf", "19", "-movflags", "+faststart"}},
    {".webm",
     "libopus",
     false,
     INFINITY,
     {TAGGED_COLOR, "-c:v", "libvpx-vp9", "-deadline", "realtime", "-cpu-used", "8", "-crf", "24", "-b:v", "0"}},
    // One palette for the whole video would keep every frame in memory.
    {".gif",
     NULL,
     false,
     100, // GIF counts time in hundredths of a second.
     {"-vf", "split[a][b];[a]palettegen=stats_mode=single[p];[b][p]paletteuse=new=1:dither=bayer:bayer_scale=4"}},
};

static const video_format *format_of(const char *name) {
    for (size_t i = 0; i < sizeof formats / sizeof *formats; i++)
        if (strcasecmp(name_suffix(name), formats[i].suffix) == 0) return &formats[i];
    return NULL;
}

bool is_video_name(const char *name) { return name && format_of(name); }

bool video_check_fps(const char *name, double fps, dio_error *error) {
    const video_format *format = format_of(name);
    assert(format);
    return fps <= format->max_fps ||
           set_error(error, "%s: a %s holds at most %g frames a second, not %g; lower --fps, or write an .mp4", name,
                     format->suffix, format->max_fps, fps);
}

void video_prepare(void) {
    signal(SIGPIPE, SIG_IGN);               // If ffmpeg stops, a write to it then fails like any other.
    setenv("ALSOFT_DRIVERS", "null", true); // Sound is only mixed into memory.
}

// With "file:" before it, ffmpeg takes no dash for a flag and no colon for a protocol.
typedef struct draft_path {
    char url[PATH_MAX + 32];
} draft_path;

static const char URL_START[] = "file:";

static draft_path in_draft(const video *video, const char *name) {
    draft_path made;
    snprintf(made.url, sizeof made.url, "%s%s/%s", URL_START, video->file.folder, name);
    return made;
}

static const char *plain(const draft_path *path) { return path->url + strlen(URL_START); }

static bool spawn_encoder(video *video, const char *const *arguments, dio_error *error) {
    int ends[2];
    if (pipe2(ends, O_CLOEXEC) != 0) return set_error(error, "%s: %s", video->file.name, strerror(errno));
    fcntl(ends[1], F_SETPIPE_SZ, PIPE_BYTES);
    draft_path log = in_draft(video, "log");
    posix_spawn_file_actions_t streams;
    posix_spawn_file_actions_init(&streams);
    posix_spawn_file_actions_adddup2(&streams, ends[0], STDIN_FILENO);
    posix_spawn_file_actions_addopen(&streams, STDERR_FILENO, plain(&log), O_WRONLY | O_CREAT | O_EXCL, 0666);
    // It shares the lock, so if this program is killed, the next run waits for it to let go of the draft.
    posix_spawn_file_actions_adddup2(&streams, video->file.lock, video->file.lock);
    video->pipe = fdopen(ends[1], "w");
    int failure =
        video->pipe ? posix_spawnp(&video->encoder, "ffmpeg", &streams, NULL, (char **)arguments, environ) : errno;
    posix_spawn_file_actions_destroy(&streams);
    close(ends[0]);
    if (!failure) return true;
    if (video->pipe) fclose(video->pipe);
    return set_error(
        error, "%s: a video needs the ffmpeg program, which %s; install it, or write pictures: -o '{frame:4}.png'",
        video->file.name, failure == ENOENT ? "is not on the PATH" : "cannot be started");
}

static const char **append(const char **end, const char *const *words) {
    while (*words) *end++ = *words++;
    return end;
}

#define APPEND(end, ...) append(end, (const char *const[]){__VA_ARGS__, NULL})

// `sound` may be null.
static bool start_encoder(video *video, const video_format *format, double fps, const draft_path *sound,
                          dio_error *error) {
    char size[32], rate[32];
    snprintf(size, sizeof size, "%dx%d", video->padded_width, video->padded_height);
    snprintf(rate, sizeof rate, "%.9g", fps);
    draft_path output = in_draft(video, strrchr(video->file.path, '/') + 1);
    const char *arguments[MAX_ARGUMENTS] = {0};
    const char **end = APPEND(arguments, "ffmpeg", "-nostdin", "-loglevel", "error", "-xerror", "-f", "rawvideo",
                              "-pixel_format", "rgb24", "-video_size", size, "-framerate", rate, "-i", "pipe:0");
    if (sound) end = APPEND(end, "-i", sound->url, "-c:a", format->sound_codec, "-b:a", "160k");
    APPEND(append(end, format->arguments), "-fflags", "+bitexact", output.url);
    return spawn_encoder(video, arguments, error);
}

static bool is_silent(const char *wav_path) {
    FILE *file = fopen(wav_path, "re");
    if (!file) return false;
    int byte = fseek(file, WAV_HEADER_BYTES, SEEK_SET);
    while (byte == 0) byte = getc_unlocked(file);
    fclose(file);
    return byte == EOF;
}

typedef struct soundtrack {
    dio_scene *scene;
    double start, seconds;
    const char *path;
    dio_error error;
    bool mixed;
    atomic_bool done;
} soundtrack;

static void *mix_soundtrack(void *argument) {
    soundtrack *track = argument;
    track->mixed = dio_scene_record_sound(track->scene, track->start, track->seconds, track->path, &track->error);
    track->done = true;
    return NULL;
}

// Mixing can take minutes and cannot be cancelled, so it gets a thread while this one watches for a signal to end.
static bool mix_unless_interrupted(soundtrack *track, draft *file) {
    pthread_t mixer;
    if (pthread_create(&mixer, NULL, mix_soundtrack, track) != 0) {
        mix_soundtrack(track);
        return track->mixed;
    }
    while (!track->done) {
        if (drafts_interrupted()) draft_abandon_and_exit(file);
        nanosleep(&SIGNAL_POLL_INTERVAL, NULL);
    }
    pthread_join(mixer, NULL);
    return track->mixed;
}

bool video_open(video *video, const char *name, const options *chosen, dio_scene *scene, long first, long end,
                dio_error *error) {
    const video_format *format = format_of(name);
    assert(format && first < end);
    if (!draft_open(&video->file, name, error)) return false;
    video->width = chosen->width;
    video->height = chosen->height;
    video->padded_width = video->width + (format->needs_even_size ? video->width % 2 : 0);
    video->padded_height = video->height + (format->needs_even_size ? video->height % 2 : 0);
    draft_path sound = in_draft(video, "sound.wav");
    bool with_sound = false, ok = true;
    if (format->sound_codec) {
        soundtrack track = {.scene = scene,
                            .start = frame_time(chosen, first),
                            .seconds = (double)(end - first) / chosen->fps,
                            .path = plain(&sound)};
        if (mix_unless_interrupted(&track, &video->file))
            with_sound = !is_silent(plain(&sound));
        else if (chosen->strict)
            ok = set_error(error, "%s: cannot record its sound: %s", name, track.error.message);
        else
            complain("warning: %s will be silent: %s", name, track.error.message);
    }
    ok = ok && start_encoder(video, format, chosen->fps, with_sound ? &sound : NULL, error);
    return ok || draft_close(&video->file, false, error);
}

static void lay_over_white(const uint8_t *restrict rgba, uint8_t *restrict rgb, size_t count) {
    for (; count > 0; count--, rgba += 4, rgb += 3) {
        if (rgba[3] == 255)
            memcpy(rgb, rgba, 3);
        else
            for (int i = 0; i < 3; i++) rgb[i] = (uint8_t)(255 - ((255 - rgba[i]) * rgba[3] + 127) / 255);
    }
}

// Padding repeats the last column and row.
bool video_add(video *video, const dio_image *image) {
    assert(dio_image_width(image) == video->width && dio_image_height(image) == video->height);
    const uint8_t *pixels = dio_image_pixels(image);
    size_t width = video->width, stride = 3 * (size_t)video->padded_width, size = stride * video->padded_height;
    uint8_t *flat = malloc(size);
    for (int y = 0; flat && y < video->padded_height; y++) {
        const uint8_t *row = pixels + 4 * width * (y < video->height ? y : y - 1);
        lay_over_white(row, flat + stride * y, width);
        lay_over_white(row + 4 * (width - 1), flat + stride * (y + 1) - 3, 1);
    }
    bool ok = flat && fwrite(flat, size, 1, video->pipe) == 1;
    if (!flat) complain("%s: not enough memory", video->file.name);
    free(flat);
    return ok;
}

static bool report_encoder(const video *video, int status, dio_error *error) {
    char said[400] = "";
    draft_path path = in_draft(video, "log");
    FILE *log = fopen(plain(&path), "re");
    if (log) {
        if (!fgets(said, sizeof said, log)) said[0] = 0;
        fclose(log);
    }
    said[strcspn(said, "\r\n")] = 0;
    return set_error(error, "%s: ffmpeg stopped before the end, with %s %d%s%s", video->file.name,
                     WIFEXITED(status) ? "status" : "signal",
                     WIFEXITED(status) ? WEXITSTATUS(status) : WTERMSIG(status), *said ? ": " : "", said);
}

bool video_close(video *video, bool complete, dio_error *error) {
    bool took_all = fflush(video->pipe) == 0 && !ferror(video->pipe), abandoned = took_all && !complete;
    if (abandoned) kill(video->encoder, SIGKILL);
    fclose(video->pipe);
    int status = 0;
    waitpid(video->encoder, &status, 0);
    bool ok = !abandoned && ((took_all && status == 0) || report_encoder(video, status, error));
    return draft_close(&video->file, ok, error) || abandoned;
}
