#!/bin/sh
# Runs the tests in build-coverage, and prints the fraction of each folder's lines that they ran.
# Usage: coverage.sh JOBS [TEST...]
set -eu
cd "$(dirname "$0")/.."
jobs=$1
shift
pattern=.
[ $# -eq 0 ] || pattern="^($(echo "$*" | tr ' ' '|'))\$"

find build-coverage -name '*.gcda' -delete
status=0
ctest --test-dir build-coverage --parallel "$jobs" --output-on-failure --no-tests=error -R "$pattern" || status=$?

# Threads race on the counters, which may then read as negative. Atomic ones would slow the tests many times over.
gcovr build-coverage --gcov-ignore-parse-errors --root . --filter src/ --filter app/ --csv build-coverage/files.csv
awk -F, 'function row(name, ran, all) { return sprintf("%-12s %6d of %6d lines %6.1f%%", name, ran, all, 100 * ran / all) }
     NR > 1 && $2 > 0 {
         folder = split($1, part, "/") > 2 ? part[1] "/" part[2] : part[1]
         lines[folder] += $2; covered[folder] += $3; all_lines += $2; all_covered += $3
     }
     END {
         for (folder in lines) print row(folder, covered[folder], lines[folder]) | "sort"
         close("sort")
         print row("all", all_covered, all_lines)
     }' build-coverage/files.csv
echo "Each file's figures are in build-coverage/files.csv."
exit "$status"
