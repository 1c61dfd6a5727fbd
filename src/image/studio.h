// A procedural studio HDRI and its backdrop, lit for a camera in front of the subject and to its right (+X, +Z).
#pragma once

#include "image/image.h"

/// Soft boxes in a dim room, all of them neutral.
image *studio_lights(report *report);
/// The grey sweep that is seen behind the subject.
image *studio_backdrop(report *report);
