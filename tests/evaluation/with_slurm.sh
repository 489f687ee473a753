#!/usr/bin/env bash
# Run a command beside a throw-away single-node Slurm: tests/evaluation/with_slurm.sh COMMAND [ARGUMENT...]
# Needs root and the Debian packages slurm-wlm, munge and iproute2.
set -euo pipefail

# The daemons listen on all addresses, so they get a network of their own. With process ids of
# their own too, they and their jobs all end when this script does, however it ends.
if [ "$1" != --inside ]; then
    exec unshare --net --mount --pid --kill-child --mount-proc "$0" --inside "$@"
fi
shift
ip link set lo up
ip address add 127.0.0.2/8 dev lo

# Only this script sees the mount. SLURM_CONF alone would not reach the srun inside each job.
work=/etc/slurm
mount -t tmpfs -o mode=755 none "$work"
mkdir "$work"/{state,spool}
host=$(hostname -s)
cat > "$work/slurm.conf" <<CONF
ClusterName=test
SlurmctldHost=$host(127.0.0.1)
SlurmUser=root
AuthInfo=socket=$work/munge.sock
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_Core
MinJobAge=43200
NodeName=$host NodeAddr=127.0.0.1 CPUs=2 RealMemory=4000
PartitionName=main Nodes=$host Default=YES State=UP
CONF

mungekey --create --keyfile "$work/munge.key"
munged --foreground --force --key-file "$work/munge.key" --socket "$work/munge.sock" \
    --pid-file "$work/munge.pid" --seed-file "$work/munge.seed" &> "$work/munged.log" &
timeout 20 bash -c "until [ -S '$work/munge.sock' ]; do sleep 0.2; done"
for daemon in slurmctld slurmd; do
    $daemon -D &> "$work/$daemon.log" &
done
timeout 60 bash -c 'until sinfo --noheader --format %T | grep -qx idle; do sleep 1; done'

"$@"
