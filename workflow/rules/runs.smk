# A run's folder is named by a digest of its settings and code, so no run is ever stale.


rule compile:
    output:
        touch(layout.kernel_mark("{kernel}.{code}")),
    priority: 2
    resources:
        mem_mb=1500,
        runtime=10,
    run:
        pipeline.do("runs.warm_up:compile_kernels", wildcards.kernel, about="compile")


rule run:
    input:
        kernels=ancient(lambda w: pipeline.kernels(pipeline.runs(w))),
        budget=ancient(lambda w: pipeline.run_files(pipeline.runs(w).budget_from)),
    output:
        "results/runs/{algorithm}/{variant}/{problem}/seeds_{first}-{last}.npz",
    resources:
        mem_mb=1000,
        runtime=60,
    run:
        runs = pipeline.runs(wildcards)
        seeds = range(int(wildcards.first), int(wildcards.last) + 1)
        pipeline.do("runs.execute:run_block", runs, seeds, about=runs.title)
