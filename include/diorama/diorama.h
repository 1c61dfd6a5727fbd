// Diorama: draws scenes and models, with no GPU and no display needed. Include this header; it brings in the rest.
//
// Errors: a function that can fail returns false or null and fills `error`, which may be null. A change that fails
// leaves the scene as it was. The library never prints.
//
// Null: `options` may be null, for the defaults, and destroying null does nothing. Any other null is a failure, unless
// the function gives it a meaning. A function with no `error` then returns false, null or zeros.
//
// Texts: they are UTF-8, and their numbers have a decimal point under any locale. A `const char *` that a scene returns
// is valid until the next call on that scene.
//
// Threads: there is no global state. A scene, renderer, image or set of speakers may move between threads, but only
// one thread may use it at a time. Callbacks run on the calling thread, and must not use what the call is using.
#ifndef DIORAMA_DIORAMA_H
#define DIORAMA_DIORAMA_H

#include "animation.h"
#include "base.h"
#include "collision.h"
#include "edit.h"
#include "image.h"
#include "input.h"
#include "object.h"
#include "query.h"
#include "render.h"
#include "scene.h"
#include "sound.h"
#include "window.h"

#endif
