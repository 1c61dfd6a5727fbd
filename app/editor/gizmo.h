// The handles that move, rotate and scale the selection: where they are, and what dragging them does.
//
// Each axis changes one number of `position`, `rotation` or `scale`. So the arrows follow the parent's axes, the rings
// are nested like a gimbal's, and the scale handles follow the object's own axes.
#pragma once

#include "editor/lens.h"
#include "editor/placing.h"

typedef enum gizmo_mode { GIZMO_MOVE, GIZMO_ROTATE, GIZMO_SCALE, GIZMO_MODE_COUNT } gizmo_mode;

/// Handles 0 to 2 are X, Y and Z. The centre moves along the ground, or scales all axes alike.
enum { HANDLE_NONE = -1, HANDLE_CENTRE = 3, HANDLE_MAX_POINTS = 49 };

typedef struct gizmo {
    gizmo_mode mode;
    unsigned subject; ///< The active object, or its outermost ancestor that is selected too.
    lens view;
    vec3s origin;
    vec3s axes[3]; ///< In the world. To move, each is as long as one unit of `position`.
    float length;  ///< The handles' length in pixels.
    vec3s value;   ///< Of the key that it changes.
    bool mirrored; ///< Angles turn the other way.
} gizmo;

/// False if nothing is selected, it is behind the eye, or keyframes drive that key.
bool gizmo_place(gizmo *handles, workspace *work, gizmo_mode mode, const lens *view, float length);
/// An axis's handle as a line through points in the window. Returns their count: 0 if it is seen too nearly edge on.
int gizmo_outline(const gizmo *handles, int axis, vec2s points[HANDLE_MAX_POINTS]);
int gizmo_handle_at(const gizmo *handles, vec2s pixel);

/// Another selected object, which moves, turns and grows with the subject, about the subject's origin.
typedef struct gizmo_follower {
    unsigned id;
    float parent[16], local[16];
    vec3s scale;
} gizmo_follower;

typedef struct gizmo_followers {
    gizmo_follower *items; ///< To be freed.
    size_t count;
} gizmo_followers;

gizmo_followers gizmo_find_followers(const gizmo *handles, workspace *work);
/// Changes the selection. `handles` and `others` are as they were when the drag began.
void gizmo_drag(const gizmo *handles, gizmo_followers others, workspace *work, int handle, vec2s from, vec2s to,
                bool snap);
