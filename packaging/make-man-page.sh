#!/bin/sh
# Turns the program's --help into a man page.
# Usage: make-man-page.sh PROGRAM OUTPUT
set -eu

version=$("$1" --version)
help=$("$1" --help)
{
    printf '.TH DIORAMA 1 "" "%s"\n.SH NAME\ndiorama \\- draw scenes and models, with no GPU or display needed\n' "$version"
    # After the first line, a line that ends with a colon is a heading. In an indented one, two spaces end the term.
    printf '%s\n' "$help" | sed -e 1d -e 's/\\/\\e/g' -e 's/-/\\-/g' -e "s/'/\\\\(aq/g" | awk '
        /^$/ { next }
        /^Usage:$/ { print ".SH SYNOPSIS"; next }
        /^Exit status: / { print ".SH EXIT STATUS\n" substr($0, 14); next }
        /^[A-Z].*:$/ { sub(/( \(.*)?:$/, ""); print ".SH " toupper($0); next }
        !/^  / { print ".PP\n" $0; next }
        {
            sub(/^ +/, "")
            if (/^diorama /) sub(/  +/, "\t")
            if (/\t[A-Z][A-Z]/) sub(/\t/, " "); else sub(/\t/, "  ")
            if (match($0, /  +/)) print ".TP\n.B " substr($0, 1, RSTART - 1) "\n\\&" substr($0, RSTART + RLENGTH)
            else print ".PP\n.B " $0
        }'
    printf '.SH SEE ALSO\nThe manual is in share/doc/diorama/docs, under the prefix that holds this page.\n'
} >"$2"
