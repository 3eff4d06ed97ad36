INDEX = f"{RESULTS}/index.rambo"


rule stack:
    input:
        expand(rules.shard.output[0], shard=range(config["shards"])),
    output:
        f"{RESULTS}/unfolded.rambo" if config["fold_flags"] else INDEX,
    log:
        f"{RESULTS}/logs/stack.log",
    threads: config["stack"]["threads"]
    resources:
        mem_mb=config["stack"]["mem_mb"],
        runtime=config["stack"]["runtime"],
    shell:
        "{config[ramboctl]:q} stack -o {output:q} {input:q} > {log:q} 2>&1"


if config["fold_flags"]:

    rule fold:
        """Folds into a copy: a fold cannot be undone, and other fold_flags should not cost a new build."""
        input:
            rules.stack.output[0],
        output:
            INDEX,
        log:
            f"{RESULTS}/logs/fold.log",
        params:
            flags=config["fold_flags"],
        threads: config["fold"]["threads"]
        resources:
            mem_mb=config["fold"]["mem_mb"],
            runtime=config["fold"]["runtime"],
        shell:
            "{config[ramboctl]:q} fold {input:q} {params.flags} -o {output:q} > {log:q} 2>&1"


rule verify:
    input:
        INDEX,
    output:
        f"{RESULTS}/verified.txt",
    log:
        f"{RESULTS}/logs/verify.log",
    threads: config["verify"]["threads"]
    resources:
        mem_mb=config["verify"]["mem_mb"],
        runtime=config["verify"]["runtime"],
    shell:
        "{config[ramboctl]:q} verify {input:q} > {log:q} 2>&1 && cp {log:q} {output:q}"
