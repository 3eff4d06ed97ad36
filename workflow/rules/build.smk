# A quarter of a job's memory is left to the file cache, which the scheduler also counts.
# These are no params, since giving a job more room must not make its finished siblings stale.
RESOURCE_FLAGS = "--threads {threads} --memory $(({resources.mem_mb} * 3 / 4))M"

# A sample is read by the plan itself, and the records of a file cannot be dealt apart.
PLAN_FLAGS = config["input_flags"] + " " + config["plan_flags"]
SKETCHED = not re.search(r"(^|\s)--(sample|per-record)([=\s]|$)", PLAN_FLAGS)


rule sketch:
    """Sums up one share of the documents, so that the plan can deal relatives to one shard."""
    input:
        config["list"],
    output:
        RESULTS + "/sketches/{part}.sketch",
    log:
        RESULTS + "/logs/sketch-{part}.log",
    wildcard_constraints:
        part=r"\d+",
    params:
        parts=config["shards"],
        flags=PLAN_FLAGS,
    threads: config["sketch"]["threads"]
    resources:
        mem_mb=config["sketch"]["mem_mb"],
        runtime=config["sketch"]["runtime"],
    shell:
        "{config[ramboctl]:q} sketch --list {input:q} --part {wildcards.part} --parts {params.parts} {params.flags} "
        + RESOURCE_FLAGS
        + " -o {output:q} > {log:q} 2>&1"


rule plan:
    """Deals the documents to shards, and fixes what all shards must agree on."""
    input:
        expand(rules.sketch.output[0], part=range(config["shards"])) if SKETCHED else config["list"],
    output:
        RESULTS + "/plan.json",
    log:
        RESULTS + "/logs/plan.log",
    params:
        shards=config["shards"],
        source="--sketches" if SKETCHED else "--list",
        flags=PLAN_FLAGS,
    threads: config["plan"]["threads"]
    resources:
        mem_mb=config["plan"]["mem_mb"],
        runtime=config["plan"]["runtime"],
    shell:
        "{config[ramboctl]:q} plan {params.source} {input:q} --shards {params.shards} {params.flags} "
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
