#include "commands.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

typedef struct command {
    const char *name;
    command_id id;
    int (*run)(const options *chosen);
    const char *usage, *help;
    const char *about_words; ///< Explains the capitals in `usage`.
} command;

#if !DIORAMA_WINDOW
int command_view(const options *chosen) {
    complain("this build has no window (the CMake option DIORAMA_WINDOW); try: diorama render %s -o picture.png",
             chosen->input);
    return EXIT_FAILED;
}
#endif

#define ABOUT_WORLDS "The shipped worlds are island, cabin, lagoon, fireflies, race and still-life.\n"
#define ABOUT_INPUT                                                                              \
    "INPUT is a scene file (.json), a model, a shipped world's name, or - for standard input.\n" \
    "A model is .gltf, .glb, .obj, .fbx, .dae, .ply, .stl, .off, .3mf, .3ds or .pmx.\n" ABOUT_WORLDS
#define ABOUT_INPUTS ABOUT_INPUT "For render and info, a folder stands for every model and scene.json below it.\n"
#define ABOUT_PICTURES                                                                                            \
    "render writes a picture (.png, .jpg, .webp), linear radiance (.exr, .npy) or a video (.mp4, .webm, .gif).\n" \
    "With - as the OUTPUT, it writes a PNG to standard output.\n"                                                 \
    "An output's name may hold {frame}, {view}, and the input's {name}, {suffix}, {folder} or {path}.\n"

static const command commands[] = {
    {"render", COMMAND_RENDER, command_render, "INPUT... -o OUTPUT",
     "Draws a picture or a sequence. Needs no display and no GPU", ABOUT_INPUTS ABOUT_PICTURES},
    {"view", COMMAND_VIEW, command_view, "INPUT", "Opens the window: play, look around, edit. `view` may be left out",
     ABOUT_INPUT},
    {"info", COMMAND_INFO, command_info, "INPUT...", "Loads, checks and describes a scene. Needs no OpenGL",
     ABOUT_INPUTS},
    {"export", COMMAND_EXPORT, command_export, "INPUT -o OUTPUT",
     "Writes the geometry as .glb or .obj, or the scene as .json", ABOUT_INPUT},
    {"bench", COMMAND_BENCH, command_bench, "INPUT", "Times frames 0:16 after a warm-up, and splits the time by pass",
     ABOUT_INPUT},
    {"new", COMMAND_NEW, command_new, "WORLD FOLDER", "Copies a shipped world as a starting point",
     "WORLD names the world. FOLDER is made if it is missing, and no file is overwritten.\n" ABOUT_WORLDS},
};

enum { COMMAND_COUNT = sizeof commands / sizeof *commands };

static void print_overview(void) {
    puts("Diorama draws scenes and models.\n\nUsage:");
    for (int i = 0; i < COMMAND_COUNT; i++)
        printf("  diorama %-6s %-19s %s\n", commands[i].name, commands[i].usage, commands[i].help);
    printf("  diorama --version\n\n%s\nFlags (diorama COMMAND --help lists those that a command takes):\n",
           commands[0].about_words);
    options_print_help(~0u);
    puts("\nExamples:\n"
         "  diorama render island -o island.png\n"
         "  diorama render model.glb --env sunset.hdr --size 1024x1024 -o model.png\n"
         "  diorama render scene.json --frames 0:60 -o 'frame-{frame:4}.jpg'\n"
         "  diorama render a.glb b.obj --turntable -o '{name}.mp4'\n"
         "  diorama render models --background white --size 256x256 -o 'thumbnails/{path}.webp'\n"
         "  diorama render - -o - <model.glb >model.png\n"
         "\nExit status: 0 done, 1 bad input or a failed write, 2 wrong usage.");
}

static int run_command(const command *chosen_command, char **arguments) {
    options chosen;
    int status = options_parse(chosen_command->id, chosen_command->name, arguments, &chosen);
    if (status == EXIT_DONE && chosen.help) {
        printf("Usage: diorama %s %s [FLAGS]\n\n%s.\n%s\n", chosen_command->name, chosen_command->usage,
               chosen_command->help, chosen_command->about_words);
        options_print_help(chosen_command->id);
    } else if (status == EXIT_DONE) {
        status = chosen_command->run(&chosen);
    }
    options_free(&chosen);
    return status;
}

static const command *find_command(const char *name) {
    for (int i = 0; i < COMMAND_COUNT; i++)
        if (strcmp(name, commands[i].name) == 0) return &commands[i];
    return NULL;
}

// Any other word is more likely a mistyped command.
static bool is_input(const char *word) {
    return word[0] != '-' && (strpbrk(word, "./") || access(word, F_OK) == 0 || dio_world_exists(word));
}

static int dispatch(char **arguments) {
    const char *first = arguments[0];
    if (!first) {
        complain("a command is needed, such as: diorama render island -o picture.png; see diorama --help");
        return EXIT_USAGE;
    }
    if (find_command(first)) return run_command(find_command(first), arguments + 1);
    if (strcmp(first, "--version") == 0) {
        printf("diorama %s\n", dio_version());
    } else if (strcmp(first, "--help") == 0 || strcmp(first, "-h") == 0 || strcmp(first, "help") == 0) {
        print_overview();
    } else if (is_input(first)) {
        return run_command(find_command("view"), arguments);
    } else {
        complain("\"%s\" is not a command, a file or a shipped world; see diorama --help", first);
        return EXIT_USAGE;
    }
    return EXIT_DONE;
}

// Or each thread would keep the large blocks that it has freed, where no other can use them.
static void share_one_heap(void) {
#ifdef __GLIBC__
    mallopt(M_ARENA_MAX, 1);
#endif
}

int main(int argument_count, char **arguments) {
    share_one_heap();
    setenv("ALSOFT_LOGLEVEL", "0", false); // Or OpenAL Soft adds its own line to the notice of no sound device.
    signal(SIGXFSZ, SIG_IGN);              // A write past the file size limit then fails like any other.
    int status = dispatch(arguments + (argument_count > 0));
    if (fflush(stdout) == 0 && !ferror(stdout)) return status;
    complain("cannot write to standard output: %s", strerror(errno));
    return EXIT_FAILED;
}
