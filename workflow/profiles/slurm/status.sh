#!/bin/sh
# Tells Snakemake how a job stands. Without it, a job that Slurm killed would be waited for for ever.
job=${1%%;*} # a federation appends its cluster's name

if ! state=$(squeue --noheader --states=all --jobs="$job" --format=%T 2>&1); then
	case $state in
	*"Invalid job id"*) state= ;;
	*) state=PENDING ;; # the controller is busy or restarting; ask again later
	esac
fi
# The controller forgets a job minutes after its end. The accounts, if there are any, do not.
[ -n "$state" ] || state=$(sacct --noheader --parsable2 --allocations --jobs="$job" --format=State 2>/dev/null)

case $state in
COMPLETED) echo success ;;
"" | BOOT_FAIL | CANCELLED* | DEADLINE | FAILED | NODE_FAIL | OUT_OF_MEMORY | PREEMPTED | TIMEOUT) echo failed ;;
*) echo running ;;
esac
