# A quarter of a job's memory is left to the file cache, which the scheduler also counts.
# These are no params, since giving a job more room must not make its finished siblings stale.
RESOURCE_FLAGS = "--threads {threads} --memory $(({resources.mem_mb} * 3 / 4))M"


rule plan:
    """Fixes what all shards must agree on, from a sample of the documents."""
    input:
        config["list"],
    output:
        RESULTS + "/plan.json",
    log:
        RESULTS + "/logs/plan.log",
    params:
        shards=config["shards"],
        flags=config["input_flags"] + " " + config["plan_flags"],
    threads: config["plan"]["threads"]
    resources:
        mem_mb=config["plan"]["mem_mb"],
        runtime=config["plan"]["runtime"],
    shell:
        "{config[ramboctl]:q} plan --list {input:q} --shards {params.shards} {params.flags} "
        + RESOURCE_FLAGS
        + " -o {output:q} > {log:q} 2>&1"


rule shard:
    """Indexes one share of the documents, and opens none of the others."""
    input:
        documents=config["list"],
        plan=rules.plan.output[0],
    output:
        temp(RESULTS + "/shards/{shard}.rambo"),
    log:
        RESULTS + "/logs/shard-{shard}.log",
    wildcard_constraints:
        shard=r"\d+",
    params:
        flags=config["input_flags"],
    threads: config["shard"]["threads"]
    resources:
        mem_mb=config["shard"]["mem_mb"],
        runtime=config["shard"]["runtime"],
    shell:
        "{config[ramboctl]:q} build --list {input.documents:q} --plan {input.plan:q} --shard {wildcards.shard} {params.flags} "
        + RESOURCE_FLAGS
        + " -o {output:q} > {log:q} 2>&1"
