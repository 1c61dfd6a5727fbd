// File names, and the references to them that files hold.
#pragma once

#include "base/file_access.h"

/// What follows the last slash or backslash.
const char *path_name(const char *path);
/// What follows the name's last dot; empty if it has none.
const char *path_suffix(const char *path);
/// Ignores letter case. `suffix` has no dot.
bool path_has_suffix(const char *path, const char *suffix);

/// The path of the file that `reference` names from inside `referrer`, to be freed. Forgives what other systems
/// write: backslashes, another letter case or encoding, and a path from the author's disk when the file lies near
/// `referrer`. If nothing is found it is the literal reading, so that opening it gives the error.
char *path_resolve(const file_access *files, const char *referrer, const char *reference);
