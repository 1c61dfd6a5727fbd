// Runs a reader in a child process, so that the worst it can do is fail.
#pragma once

#include "base/memory.h"

#include <stdio.h>

/// One end of the pipe from the child to its parent.
typedef struct conduit {
    FILE *stream;
    bool sending; ///< This is the child's end.
    bool broken;  ///< Something could not be sent, received or stored. It stays set.
} conduit;

typedef struct allowance {
    uint64_t bytes;   ///< Of memory, beyond what the process has already.
    unsigned seconds; ///< Of processor time.
} allowance;

/// Calls `exchange` in a copy of this process, to send, and here, to receive. It returns whether all went through.
/// The copy has only the calling thread, prints nothing, and ends without freeing anything.
bool run_isolated(bool (*exchange)(conduit *pipe, void *context), void *context, allowance limits, report *report);
