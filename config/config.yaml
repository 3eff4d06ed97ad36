# Settings of the cluster build in workflow/. docs/clusters.md explains them.
# These are the defaults: a file given with --configfile need hold only what differs.

# The collection, as for `ramboctl build --list`: a path a line, or a name and its paths between tabs.
list: documents.list
shards: 16

# Everything is written here. The result is index.rambo or, with a fold, folded.rambo.
results: results
ramboctl: ramboctl

# Flags that shape the index, such as "-k 25 --fpr 1e-4". With "--sample 500" there are no sketch jobs.
plan_flags: ""
# Flags that say how to read the inputs, such as "--min-count 2". Every job that reads them gets these.
input_flags: ""
# How to fold the stacked index, such as "--times 1" or "--to-size 500G". Empty for no fold.
fold_flags: ""

# What each job asks for. Runtime is in minutes.
sketch: {threads: 8, mem_mb: 8000, runtime: 720}
plan: {threads: 8, mem_mb: 8000, runtime: 240}
shard: {threads: 8, mem_mb: 8000, runtime: 1440}
stack: {threads: 2, mem_mb: 2000, runtime: 720}
fold: {threads: 2, mem_mb: 2000, runtime: 720}
verify: {threads: 2, mem_mb: 2000, runtime: 720}
