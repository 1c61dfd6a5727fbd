#!/bin/sh
# Renders in shards with GNU parallel. Run it again to finish a job that was stopped.
# Usage: parallel.sh SHARDS INPUT FLAG...    as in: parallel.sh 8 island --frames 0:900 -o 'out/{frame:4}.png'
#
# DIORAMA names the program. PARALLEL passes on options, such as --jobs 2, or --sshloginfile for machines that share
# the folder.
set -eu

shards=$1
shift
# --quote keeps the arguments from the shell, and --replace keeps a {} in them from being filled in.
seq 0 $((shards - 1)) | parallel --quote --replace '{shard}' --retries 2 \
    "${DIORAMA:-diorama}" render --shard "{shard}/$shards" --skip-existing "$@"
