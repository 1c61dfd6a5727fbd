// What a change to a live scene costs, among few objects and among many, in processor time.
// Usage: bench_live_scene [SPAWNS]
#include <diorama/diorama.h>

#include <malloc.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { FEW = 1000, MANY = 100000, DRAWN = 10000, CHANGES = 1000, ROUNDS = 5 };

static const char CUBE[] = "{\"type\": \"cube\", \"name\": \"cube%d\", \"size\": 0.5, \"position\": [%d, 0, %d],"
                           " \"material\": {\"base_color\": [0.8, 0.5, 0.2]}}";

typedef struct crowd {
    dio_scene *scene;
    dio_handle *cubes;
    int count;
} crowd;

static dio_error error;

static void require(bool ok) {
    if (ok) return;
    fprintf(stderr, "%s\n", error.message);
    exit(1);
}

static double seconds(void) { return (double)clock() / CLOCKS_PER_SEC; }
static double megabytes_in_use(void) { return (double)(mallinfo2().uordblks + mallinfo2().hblkhd) / 1e6; }

static const char *cube(int number) {
    static char text[256];
    snprintf(text, sizeof text, CUBE, number, number % 100 - 50, number / 100 % 100 - 50);
    return text;
}

static const char *named(const char *start, int number, const char *end) {
    static char text[64];
    snprintf(text, sizeof text, "%scube%d%s", start, number, end);
    return text;
}

static crowd crowd_of(int count) {
    crowd made = {dio_scene_create("{\"camera\": {\"position\": [0, 90, 90], \"target\": [0, 0, 0]},"
                                   " \"objects\": [{\"type\": \"sun\"}]}",
                                   NULL, &error),
                  calloc((size_t)count, sizeof(dio_handle)), .count = count};
    require(made.scene && made.cubes);
    for (int i = 0; i < count; i++) require((made.cubes[i] = dio_object_add(made.scene, 0, cube(i), &error)) != 0);
    require(dio_scene_set_time(made.scene, 0, &error));
    return made;
}

static void crowd_free(crowd *all) {
    dio_scene_destroy(all->scene);
    free(all->cubes);
}

// Each changes the cube numbered `which`.
static bool move_by_handle(crowd *all, int which) {
    return dio_object_set_position(all->scene, all->cubes[which], (float[]){1, 2, 3}, &error);
}
static bool move_by_path(crowd *all, int which) {
    return dio_scene_set_numbers(all->scene, named("objects.", which, ".position"), (float[]){1, 2, 3}, 3, &error);
}
static bool recolour(crowd *all, int which) {
    return dio_scene_set(all->scene, named("objects.", which, ".material.base_color"), "#3080ff", &error);
}
static bool remove_by_name(crowd *all, int which) { return dio_scene_remove(all->scene, named("", which, ""), &error); }
static bool add(crowd *all, int which) { return dio_scene_add(all->scene, NULL, cube(which), &error); }

static const struct {
    const char *name;
    bool (*change)(crowd *all, int which);
} kinds[] = {{"dio_object_set_position", move_by_handle},
             {"dio_scene_set_numbers (move)", move_by_path},
             {"dio_scene_set (recolour)", recolour},
             {"dio_scene_remove", remove_by_name},
             {"dio_scene_add", add}};
enum { KINDS = sizeof kinds / sizeof *kinds };

// The changed cubes are spread over the whole scene. The quickest round counts.
static void time_changes(int count, double microseconds[KINDS]) {
    crowd all = crowd_of(count);
    const int stride = count / CHANGES;
    for (int round = 0; round < ROUNDS; round++) {
        for (int kind = 0; kind < KINDS; kind++) {
            const double start = seconds();
            for (int i = 0; i < CHANGES; i++) require(kinds[kind].change(&all, i * stride + round % stride));
            const double each = (seconds() - start) * 1e6 / CHANGES;
            if (round == 0 || each < microseconds[kind]) microseconds[kind] = each;
        }
        for (int i = 0; i < count; i++) all.cubes[i] = dio_object_find(all.scene, named("", i, ""));
    }
    crowd_free(&all);
}

static void compare_with_drawing(void) {
    crowd all = crowd_of(DRAWN);
    dio_renderer *renderer = dio_renderer_create(&error);
    require(renderer != NULL);
    double moving = 0, drawing = 0;
    for (int round = 0; round <= ROUNDS; round++) {
        const double start = seconds();
        for (int i = 0; i < DRAWN; i++) {
            const int column = i % 100 - 50, row = i / 100 - 50;
            const float position[] = {(float)column, (float)round, (float)row};
            require(dio_object_set_position(all.scene, all.cubes[i], position, &error));
        }
        require(dio_scene_set_time(all.scene, 0, &error));
        const double moved = seconds();
        dio_image *image =
            dio_render(renderer, all.scene, &(dio_render_options){640, 360, .quality = DIO_QUALITY_LOW}, &error);
        require(image != NULL);
        dio_image_destroy(image);
        if (round == 0) continue; // It compiles the shaders.
        moving += moved - start;
        drawing += seconds() - moved;
    }
    printf("Moving %d cubes and refreshing the frame: %.1f ms. Drawing them at 640x360 low: %.1f ms\n", DRAWN,
           moving * 1e3 / ROUNDS, drawing * 1e3 / ROUNDS);
    dio_renderer_destroy(renderer);
    crowd_free(&all);
}

static void spawn(int count) {
    crowd all = crowd_of(FEW);
    double early = 0;
    for (int i = 0; i < count; i++) {
        require(dio_object_remove(all.scene, all.cubes[i % FEW], &error));
        require((all.cubes[i % FEW] = dio_object_add(all.scene, 0, cube(FEW + i), &error)) != 0);
        if (i == count / 10) early = megabytes_in_use();
    }
    printf("Heap after %d spawns: %.2f MB. After %d: %.2f MB\n", count / 10, early, count, megabytes_in_use());
    crowd_free(&all);
}

int main(int argument_count, char **arguments) {
    double few[KINDS], many[KINDS];
    time_changes(FEW, few);
    time_changes(MANY, many);
    printf("%-30s %12d %12d  ratio\n", "Microseconds a change, among", FEW, MANY);
    for (int i = 0; i < KINDS; i++)
        printf("%-30s %12.2f %12.2f %6.1f\n", kinds[i].name, few[i], many[i], many[i] / few[i]);
    spawn(argument_count > 1 ? (int)strtol(arguments[1], NULL, 10) : 1000000);
    compare_with_drawing();
    return 0;
}
