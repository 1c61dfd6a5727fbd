# shellcheck shell=bash
# Completion for diorama. It asks the program for its commands and flags.

_diorama() {
    local program=$1 word=$2 previous=$3 words="" help scene
    COMPREPLY=()
    if [[ $word == -* ]]; then
        help=$("$program" "${COMP_WORDS[1]}" --help 2>/dev/null)
        words=$(sed -n 's/^ *\(-., \)\{0,1\}\(--[a-z-]*\).*/\2/p' <<<"$help")
        ((COMP_CWORD > 1)) || words="--help --version"
    elif [[ $previous == --quality ]]; then
        words="low medium high photo"
    elif [[ $previous == --device ]]; then
        words="auto cpu gl"
    elif [[ $previous != -* ]]; then
        for scene in "${BASH_SOURCE[0]%/*}"/../../diorama/worlds/*/scene.json; do
            [[ -f $scene ]] && words+=" $(basename "${scene%/*}")"
        done
        help=$("$program" --help 2>/dev/null)
        ((COMP_CWORD > 1)) || words+=" $(sed -n 's/^  diorama \([a-z]\{1,\}\) .*/\1/p' <<<"$help" | sort -u)"
    fi
    mapfile -t COMPREPLY < <(
        compgen -W "$words" -- "$word"
        [[ $word == -* || $previous == --quality || $previous == --device ]] || compgen -f -- "$word"
    )
}

complete -o filenames -F _diorama diorama
