#!/bin/sh
# Starts a one-node Slurm on loopback, renders a sequence through sbatch, compares it with a single run, and stops what
# it started. Its state is kept in build/slurm. `make slurm` installs the packages and runs this.
# Usage: try-slurm.sh [INPUT]    SLURM_PORT moves its two ports from 16817 and 16818.
set -eu
cd "$(dirname "$0")/.."

input=${1:-cabin}
port=${SLURM_PORT:-16817}
recipes=$PWD/recipes
state=$PWD/build/slurm
export DIORAMA="$PWD/build/diorama" SLURM_CONF="$state/slurm.conf" PATH="$PATH:/usr/sbin"

rm -rf "$state"
mkdir -p "$state/controller" "$state/node" "$state/array" "$state/single"

# Slurm listens on the address of the machine's name, and has no setting for another. So where that is not loopback,
# this stops rather than open a port to the network.
host=$(hostname -s)
for name in "$host" "$(hostname)"; do
    if ! getent ahostsv4 "$name" | head -n 1 | grep -q '^127\.'; then
        echo "$0: the name $name is not a loopback address in /etc/hosts" >&2
        exit 1
    fi
done
address=$(getent ahostsv4 "$host" | awk '{ print $1; exit }')

cat >"$SLURM_CONF" <<END
ClusterName=diorama
SlurmctldHost=$host($address)
SlurmctldPort=$port
SlurmdPort=$((port + 1))
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=$(id -un)
SlurmdUser=$(id -un)
AuthInfo=socket=$state/munge.socket
StateSaveLocation=$state/controller
SlurmdSpoolDir=$state/node
SlurmctldPidFile=$state/slurmctld.pid
SlurmdPidFile=$state/slurmd.pid
ProctrackType=proctrack/pgid
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
MailProg=/bin/true
NodeName=node NodeHostname=$host NodeAddr=$address CPUs=2
PartitionName=all Nodes=node Default=YES
END

started=
stop() {
    [ -z "$started" ] || timeout 10 scancel --name=diorama 2>/dev/null || true
    for each in $started; do
        kill "$each" 2>/dev/null || true
        wait "$each" || true
    done
}
trap stop EXIT
trap 'exit 1' INT TERM HUP

# start PROGRAM ARGUMENT...
start() {
    "$@" >"$state/$1.log" 2>&1 &
    started="$! $started"
}

# await COMMAND...
await() {
    for _ in $(seq 60); do
        if "$@"; then return; fi
        sleep 1
    done
    echo "$0: Slurm did not start; see the logs in $state" >&2
    exit 1
}

node_is_idle() { [ "$(sinfo --noheader --format=%t 2>/dev/null)" = idle ]; }

(umask 077 && head -c 128 /dev/urandom >"$state/munge.key")
# Without --force, munged refuses a folder that not every user can reach, as in most homes.
start munged --foreground --force --key-file="$state/munge.key" --socket="$state/munge.socket" \
    --pid-file="$state/munged.pid" --seed-file="$state/munge.seed"
await test -S "$state/munge.socket"
start slurmctld -D
start slurmd -D -N node
await node_is_idle

set -- "$input" --size 160x90 --frames 0:8
timeout 600 sbatch --wait --array=0-2 --cpus-per-task=1 --output="$state/task-%a.log" "$recipes/slurm-array.sh" "$@" \
    -o "$state/array/{frame:4}.png"
"$DIORAMA" render "$@" -o "$state/single/{frame:4}.png"
diff -r "$state/single" "$state/array"
echo "The job array's $(find "$state/array" -type f | wc -l) frames are the same as a single run's."
