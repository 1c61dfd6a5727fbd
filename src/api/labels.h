// The labels of a picture: its camera, and the objects and instances that it shows.
#pragma once

#include "render/request.h"
#include "render/truth/coverage.h"
#include "scene/scene.h"

/// JSON, as docs/pipelines.md describes it. Release it with free().
char *labels_text(const scene *scene, const render_request *request, long frame_number, const coverage_list *coverage);
