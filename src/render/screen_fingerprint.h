// Tells a window when it need not draw again.
#pragma once

#include "frame/frame.h"

/// Differs whenever the picture does. It rarely differs otherwise, which costs only a needless drawing.
uint64_t frame_fingerprint(const frame *contents, const camera *lens);
