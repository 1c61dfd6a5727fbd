// diorama export
#include "commands.h"
#include "stage.h"

int command_export(const options *chosen) {
    if (!chosen->output || !dio_scene_can_export(chosen->output)) {
        if (chosen->output)
            complain("%s: the name must end in .glb, .obj or .json", chosen->output);
        else
            complain("export needs an output: -o model.glb");
        return EXIT_USAGE;
    }
    dio_scene *scene = load_scene(chosen);
    if (!scene) return EXIT_FAILED;
    dio_error error;
    bool ok = dio_scene_set_time(scene, chosen->time, &error) && dio_scene_export(scene, chosen->output, &error);
    dio_scene_destroy(scene);
    return ok ? EXIT_DONE : fail_with(&error);
}
