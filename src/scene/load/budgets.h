// What a frame may hold more of than the renderer draws.
#pragma once

#include "frame/frame.h"

/// Warns of lamp shadows and probes that will be left out. `path` is the scene's. Returns as `report_warning` does.
bool warn_of_budgets(const char *path, const frame *contents, report *out);
