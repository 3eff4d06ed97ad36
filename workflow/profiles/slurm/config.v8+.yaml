# Snakemake 8 and 9 read this in place of config.yaml, and need the plugin snakemake-executor-plugin-cluster-generic.
# Sbatch takes the partition and the account from SBATCH_PARTITION and SBATCH_ACCOUNT.
executor: cluster-generic
cluster-generic-submit-cmd: >-
  mkdir -p .snakemake/slurm &&
  sbatch --parsable --job-name=rambo-{rule} --output=.snakemake/slurm/%x-%j.out
  --cpus-per-task={threads} --mem={resources.mem_mb} --time={resources.runtime}
cluster-generic-status-cmd: status.sh
cluster-generic-cancel-cmd: scancel
jobs: 100
max-status-checks-per-second: 2
latency-wait: 60
keep-going: true
rerun-incomplete: true
printshellcmds: true
