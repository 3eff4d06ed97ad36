# For Snakemake 7. Sbatch takes the partition and the account from SBATCH_PARTITION and SBATCH_ACCOUNT.
cluster: >-
  mkdir -p .snakemake/slurm &&
  sbatch --parsable --job-name=rambo-{rule} --output=.snakemake/slurm/%x-%j.out
  --cpus-per-task={threads} --mem={resources.mem_mb} --time={resources.runtime}
cluster-status: status.sh
cluster-cancel: scancel
jobs: 100
max-status-checks-per-second: 2
latency-wait: 60
keep-going: true
rerun-incomplete: true
printshellcmds: true
