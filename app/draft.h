// Outputs that appear whole or not at all, and leave nothing behind.
//
// A file is written in a hidden folder beside its place, and then moved there. The folder's name comes from the file's,
// so a job that is run again finds and clears what a killed one left. A lock tells a live folder from a dead one.
#pragma once

#include <diorama/diorama.h>
#include <limits.h>

typedef struct draft {
    const char *name; ///< The output, as the user gave it.
    char target[PATH_MAX], folder[PATH_MAX];
    char path[PATH_MAX + 16]; ///< Where to write. It has the output's suffix.
    int lock;
} draft;

/// Waits if another process is writing the same output. `name` must outlive the draft.
bool draft_open(draft *work, const char *name, dio_error *error);
/// Moves the file to its place if `ok`, and removes the folder with all else in it. Returns whether all went well.
bool draft_close(draft *work, bool ok, dio_error *error);

/// Whether the output is there already. If so, it clears what a killed job left of its draft.
bool draft_is_finished(const char *name);

/// From now on, a first signal to end the program waits until no draft is open.
void drafts_delay_signals(void);
/// Whether such a signal is waiting.
bool drafts_interrupted(void);
/// Obeys that signal now, and leaves nothing of `work`, which must be the only open draft.
_Noreturn void draft_abandon_and_exit(draft *work);
