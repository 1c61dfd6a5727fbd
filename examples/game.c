// Wisps: catch the golden ones within a minute, and keep away from the red. Walk with W A S D, and run with shift.
// With any argument it plays itself for a few seconds, and fails if that catches nothing.
#define GLFW_INCLUDE_NONE
#include <GLFW/glfw3.h>
#include <diorama/diorama.h>
#include <math.h>
#include <stdio.h>

static const char SCENE[] =
    "{\"environment\": {\"color\": [0.3, 0.36, 0.55]},"
    " \"camera\": {\"follow\": \"player\", \"position\": [0, 5, -6.5], \"target\": [0, 1, 0]},"
    " \"materials\": {\"gold\": {\"base_color\": \"#ffc030\", \"emissive\": [1.6, 0.9, 0.1]},"
    "                 \"red\": {\"base_color\": \"#ff2010\", \"emissive\": [1.6, 0.05, 0.03]}},"
    " \"objects\": [{\"type\": \"sun\"}, {\"type\": \"character\", \"name\": \"player\"},"
    "  {\"type\": \"plane\", \"size\": 200, \"material\": {\"base_color\": \"#2c452a\", \"roughness\": 1}},"
    "  {\"name\": \"walls\", \"material\": {\"base_color\": \"#77706a\"}, \"children\": ["
    "   {\"type\": \"cube\", \"size\": [33, 1.2, 1], \"position\": [0, 0.6, 16],"
    "    \"repeat\": {\"count\": 2, \"offset\": [0, 0, -32]}},"
    "   {\"type\": \"cube\", \"size\": [1, 1.2, 31], \"position\": [16, 0.6, 0],"
    "    \"repeat\": {\"count\": 2, \"offset\": [-32, 0, 0]}},"
    "   {\"type\": \"cylinder\", \"scale\": [1.4, 2, 1.4], \"position\": [-12, 1, -12],"
    "    \"repeat\": [{\"count\": 4, \"offset\": [8, 0, 0]}, {\"count\": 4, \"offset\": [0, 0, 8]}]}]},"
    "  {\"name\": \"wisps\", \"collide\": false, \"cast_shadow\": false},"
    "  {\"type\": \"text\", \"name\": \"score\", \"space\": \"screen\", \"card\": true}]}";
static const char GOLD_WISP[] = "{\"type\": \"sphere\", \"radius\": 0.12, \"material\": \"gold\"}";
static const char RED_WISP[] = "{\"type\": \"sphere\", \"radius\": 0.25, \"material\": \"red\"}";

enum { WISPS = 400, RED_WISPS = 6, ROUND_SECONDS = 60, PENALTY = 3 };

typedef struct wisp {
    dio_handle object;
    float position[3], heading;
} wisp;

typedef struct game {
    dio_scene *scene;
    dio_handle player, walls, flock, score_text;
    wisp wisps[WISPS]; ///< The red ones come first.
    float player_position[3];
    int score, caught;
    uint32_t random;
    dio_error error;
} game;

static float random_between(game *state, float low, float high) {
    state->random = state->random * 1664525u + 1013904223u;
    return low + (high - low) * (float)(state->random >> 8) / (1 << 24);
}

// Wisps come in through the aisles, where no pillar stands.
static bool spawn(game *state, int index) {
    const float aisle = 8 * floorf(random_between(state, -1, 2)), along = random_between(state, -15, 15);
    wisp *born = &state->wisps[index];
    *born = (wisp){dio_object_add(state->scene, state->flock, index < RED_WISPS ? RED_WISP : GOLD_WISP, &state->error),
                   {aisle, 0.8f, along},
                   random_between(state, 0, 6.283f)};
    if (hypotf(aisle - state->player_position[0], along - state->player_position[2]) < 4)
        born->position[2] += along > 0 ? -8 : 8;
    return born->object && dio_object_set_position(state->scene, born->object, born->position, &state->error);
}

// A red wisp turns toward the player, and a golden one away. Both bounce off the walls.
static bool fly(game *state, int index, float seconds) {
    wisp *self = &state->wisps[index];
    const bool hunts = index < RED_WISPS;
    const float x = state->player_position[0] - self->position[0], z = state->player_position[2] - self->position[2];
    if (hypotf(x, z) < (hunts ? 6 : 2.5f))
        self->heading += (hunts ? 0.8f : -0.5f) * seconds * sinf(atan2f(x, z) - self->heading);
    dio_query path = {.origin = {self->position[0], self->position[1], self->position[2]},
                      .direction = {sinf(self->heading), 0, cosf(self->heading)},
                      .length = 1.2f * seconds,
                      .radius = 0.25f,
                      .within = state->walls};
    dio_contact wall;
    if (!dio_scene_cast(state->scene, &path, &wall, &state->error)) return false;
    if (wall.object) self->heading = 2 * atan2f(wall.normal[0], wall.normal[2]) - self->heading + 3.1416f;
    for (int i = 0; i < 3; i++) self->position[i] += path.direction[i] * (wall.object ? wall.distance : path.length);
    return dio_object_set_position(state->scene, self->object, self->position, &state->error);
}

static bool catch_wisps(game *state) {
    const float *feet = state->player_position;
    const dio_query reach = {.origin = {feet[0], feet[1] + 0.9f, feet[2]},
                             .radius = 0.6f,
                             .half_axis = {0, 0.4f, 0},
                             .within = state->flock};
    dio_contact touched[8];
    size_t count = 0;
    if (!dio_scene_overlap(state->scene, &reach, touched, 8, &count, &state->error)) return false;
    for (size_t i = 0; i < count && i < 8; i++) {
        int index = 0;
        while (state->wisps[index].object != touched[i].object) index++;
        state->score += index < RED_WISPS ? -PENALTY : 1;
        state->caught++;
        if (!dio_object_remove(state->scene, touched[i].object, &state->error) || !spawn(state, index)) return false;
    }
    return true;
}

static bool show_score(game *state, double now) {
    char text[64];
    if (now < ROUND_SECONDS)
        snprintf(text, sizeof text, "★ %d\n%d s left", state->score, (int)ceil(ROUND_SECONDS - now));
    else
        snprintf(text, sizeof text, "Time is up: ★ %d", state->score);
    return dio_object_set(state->scene, state->score_text, "text", text, &state->error);
}

static bool update(game *state, double now) {
    const float seconds = fminf((float)(now - dio_scene_time(state->scene)), 0.2f);
    float player[16];
    if (!dio_scene_set_time(state->scene, now, &state->error) ||
        !dio_object_matrix(state->scene, state->player, NULL, player, &state->error))
        return false;
    for (int i = 0; i < 3; i++) state->player_position[i] = player[12 + i];
    for (int i = 0; i < WISPS && seconds > 0; i++)
        if (!fly(state, i, seconds)) return false;
    return (now >= ROUND_SECONDS || catch_wisps(state)) && show_score(state, now);
}

static bool start(game *state) {
    state->scene = dio_scene_create(SCENE, NULL, &state->error);
    state->player = dio_object_find(state->scene, "player");
    state->walls = dio_object_find(state->scene, "walls");
    state->flock = dio_object_find(state->scene, "wisps");
    state->score_text = dio_object_find(state->scene, "score");
    bool ok = state->scene != NULL;
    for (int i = 0; ok && i < WISPS; i++) ok = spawn(state, i);
    return ok;
}

static void on_key(GLFWwindow *window, int code, int scancode, int action, int modifiers) {
    static const struct {
        int code;
        const char *name;
    } keys[] = {
        {GLFW_KEY_W, "w"}, {GLFW_KEY_A, "a"}, {GLFW_KEY_S, "s"}, {GLFW_KEY_D, "d"}, {GLFW_KEY_LEFT_SHIFT, "shift"}};
    (void)scancode, (void)modifiers;
    dio_scene *scene = glfwGetWindowUserPointer(window);
    if (code == GLFW_KEY_ESCAPE) glfwSetWindowShouldClose(window, true);
    for (size_t i = 0; i < sizeof keys / sizeof *keys; i++) {
        if (code == keys[i].code && action == GLFW_PRESS) dio_scene_press(scene, keys[i].name, NULL);
        if (code == keys[i].code && action == GLFW_RELEASE) dio_scene_release(scene, keys[i].name, NULL);
    }
}

static bool play(game *state, GLFWwindow *window, dio_renderer *renderer, bool alone) {
    glfwSetWindowUserPointer(window, state->scene);
    glfwSetKeyCallback(window, on_key);
    if (alone && !dio_scene_press(state->scene, "w", &state->error)) return false;
    glfwSetTime(0);
    for (int frame = 0; !glfwWindowShouldClose(window) && !(alone && frame > 30); frame++) {
        glfwPollEvents();
        if (!update(state, alone ? frame / 5.0 : glfwGetTime())) return false;
        dio_draw_options options = {.quality = DIO_QUALITY_LOW};
        glfwGetFramebufferSize(window, &options.width, &options.height);
        if (options.width == 0 || options.height == 0) continue; // The window is minimised.
        if (!dio_draw(renderer, state->scene, &options, &state->error) ||
            !dio_present(renderer, options.width, options.height, NULL, 0, &state->error))
            return false;
        glfwSwapBuffers(window);
    }
    printf("%d points in %.1f seconds\n", state->score, dio_scene_time(state->scene));
    state->error = (dio_error){"it caught nothing"};
    return !alone || state->caught > 0;
}

int main(int count, char **arguments) {
    (void)arguments;
    game state = {.error = {"cannot open a window"}};
    glfwInit();
    glfwWindowHint(GLFW_CONTEXT_VERSION_MAJOR, 3);
    glfwWindowHint(GLFW_CONTEXT_VERSION_MINOR, 3);
    glfwWindowHint(GLFW_OPENGL_PROFILE, GLFW_OPENGL_CORE_PROFILE);
    GLFWwindow *window = glfwCreateWindow(800, 450, "Wisps", NULL, NULL);
    glfwMakeContextCurrent(window);
    dio_renderer *renderer = window ? dio_renderer_create_in_context(&state.error) : NULL;
    const bool ok = renderer && start(&state) && play(&state, window, renderer, count > 1);
    if (!ok) fprintf(stderr, "%s\n", state.error.message);
    dio_scene_destroy(state.scene);
    dio_renderer_destroy(renderer);
    glfwTerminate();
    return ok ? 0 : 1;
}
