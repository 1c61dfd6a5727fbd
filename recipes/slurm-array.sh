#!/bin/sh
# Renders one shard in each task of a Slurm job array. Submit it again to finish a job that was stopped.
# Usage: sbatch --array=0-15 slurm-array.sh island --frames 0:900 -o 'out/{frame:4}.png'
#
# DIORAMA names the program. To repeat only some tasks, give the whole count: SHARDS=16 sbatch --array=3,7 ...
#SBATCH --job-name=diorama
#SBATCH --cpus-per-task=4
#SBATCH --requeue
set -eu

# Counted modulo their number, any run of task ids covers every shard: 1-16 as well as 0-15. One with gaps does not.
shards=${SHARDS:-$SLURM_ARRAY_TASK_COUNT}
first=${SLURM_ARRAY_TASK_MIN:-0}
last=${SLURM_ARRAY_TASK_MAX:-$((shards - 1))}
if [ -z "${SHARDS:-}" ] && [ $((last - first + 1)) -ne "$shards" ]; then
    echo "The array's task ids have gaps. Give the whole count, as in: SHARDS=16 sbatch --array=3,7" >&2
    exit 2
fi

# Where Slurm does not bind tasks to cores, the engine would start a thread for every core of the node.
export DIORAMA_THREADS="${SLURM_CPUS_PER_TASK:-1}"
exec "${DIORAMA:-diorama}" render --shard "$((SLURM_ARRAY_TASK_ID % shards))/$shards" --skip-existing "$@"
