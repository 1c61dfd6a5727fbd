#!/bin/sh
# Runs CTest, then names the tests that skipped, which CTest counts as passed.
# Usage: run-tests.sh PRESET JOBS
set -eu
cd "$(dirname "$0")/.."

status=0
ctest --preset "$1" --parallel "$2" || status=$?

folder=build
[ "$1" = test ] || folder=build-$1
awk '/^[0-9]+\/[0-9]+ Test: / { program = $3 }
     /^\[  SKIPPED \] [a-z0-9_]+$/ && !seen[program, $4]++ {
         if (!count++) print "\nSkipped, as tests do when the public data (DIORAMA_TEST_DATA) is absent, or they were not asked for:"
         print "    " program ": " $4
     }' "$folder/Testing/Temporary/LastTest.log"
exit "$status"
