rule stack:
    input:
        expand(rules.shard.output[0], shard=range(config["shards"])),
    output:
        RESULTS + "/index.rambo",
    log:
        RESULTS + "/logs/stack.log",
    threads: config["stack"]["threads"]
    resources:
        mem_mb=config["stack"]["mem_mb"],
        runtime=config["stack"]["runtime"],
    shell:
        "{config[ramboctl]:q} stack --threads {threads} -o {output:q} {input:q} > {log:q} 2>&1"


rule fold:
    """Folds into a copy: a fold cannot be undone, and other fold_flags should not cost a new build."""
    input:
        rules.stack.output[0],
    output:
        RESULTS + "/folded.rambo",
    log:
        RESULTS + "/logs/fold.log",
    params:
        flags=config["fold_flags"],
    threads: config["fold"]["threads"]
    resources:
        mem_mb=config["fold"]["mem_mb"],
        runtime=config["fold"]["runtime"],
    shell:
        "{config[ramboctl]:q} fold {input:q} {params.flags} --threads {threads} -o {output:q} > {log:q} 2>&1"


rule verify:
    input:
        RESULTS + "/{name}.rambo",
    output:
        touch(RESULTS + "/{name}.verified"),
    log:
        RESULTS + "/logs/verify-{name}.log",
    threads: config["verify"]["threads"]
    resources:
        mem_mb=config["verify"]["mem_mb"],
        runtime=config["verify"]["runtime"],
    shell:
        "{config[ramboctl]:q} verify {input:q} --threads {threads} > {log:q} 2>&1"
