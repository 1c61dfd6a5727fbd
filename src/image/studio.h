// A photographer's studio as panoramas, lit for a camera in front of the subject and to its right (+X, +Z).
#pragma once

#include "image/image.h"

/// Soft boxes in a dim room, all of them neutral.
image *studio_lights(report *out);
/// The grey sweep that is seen behind the subject.
image *studio_backdrop(report *out);
