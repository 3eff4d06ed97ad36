#!/bin/sh
# Starts or stops a Slurm cluster of this one machine, on which to try the workflow. Run it as root, with
# Debian's slurm-wlm installed. It listens on loopback only and keeps everything, its key too, in FOLDER.
set -eu
case $#:${1-} in
2:start | 2:stop) ;;
*) echo "usage: $0 start|stop FOLDER" >&2 && exit 2 ;;
esac
folder=$(realpath -m "$2")
export SLURM_CONF="$folder/slurm.conf"

if [ "$1" = stop ]; then
	scontrol shutdown
	exec munged --stop --socket="$folder/munge.socket"
fi

mkdir -p "$folder/state" "$folder/spool"
cat >"$SLURM_CONF" <<CONF
ClusterName=rambo
SlurmctldHost=$(hostname -s)(127.0.0.1)
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
AuthInfo=socket=$folder/munge.socket
StateSaveLocation=$folder/state
SlurmdSpoolDir=$folder/spool
SlurmctldPidFile=$folder/slurmctld.pid
SlurmdPidFile=$folder/slurmd.pid
SlurmctldLogFile=$folder/slurmctld.log
SlurmdLogFile=$folder/slurmd.log
MailProg=/bin/true
ProctrackType=proctrack/linuxproc
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU_Memory
ReturnToService=2
$(slurmd -C | head -n 1) NodeAddr=127.0.0.1
PartitionName=main Nodes=ALL Default=YES State=UP
CONF
[ -f "$folder/munge.key" ] || mungekey --create --keyfile="$folder/munge.key"
munged --key-file="$folder/munge.key" --socket="$folder/munge.socket" --pid-file="$folder/munged.pid" \
	--log-file="$folder/munged.log" --seed-file="$folder/munged.seed"
slurmctld
slurmd
echo "export SLURM_CONF=$SLURM_CONF"
