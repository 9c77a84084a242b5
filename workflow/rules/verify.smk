# `results/expected/` is no rule's output, so that Snakemake never deletes or remakes it.


rule verify:
    input:
        pipeline.measures(*STUDIES),
    localrule: True
    run:
        pipeline.tell(pipeline.do("analysis.verify:verify", STUDIES))


rule expect:
    input:
        pipeline.measures(*STUDIES),
    localrule: True
    run:
        pipeline.tell(pipeline.do("analysis.verify:write_expected", STUDIES))
