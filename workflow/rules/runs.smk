# A stored run is never a job's output; see docs/architecture.md.


rule compile:
    input:
        lambda w: pipeline.before_compiling(w),
    output:
        touch(layout.kernel_mark("{kernel}.{code}")),
    log:
        layout.log("compile.{kernel}.{code}"),
    wildcard_constraints:
        kernel="[^/]+",
        code="[0-9a-f]+",
    priority: 2
    resources:
        mem_mb=1500,
        runtime=10,
    run:
        pipeline.do(output, log, pipeline.jobs.compile_kernels, wildcards.kernel)


rule run:
    input:
        lambda w: pipeline.before_runs(w),
    output:
        layout.run_file(layout.RUN_FOLDER, "{first}", "{last}"),
    log:
        layout.log("run.{algorithm}.{variant}.{problem}.{first}-{last}"),
    wildcard_constraints:
        algorithm="[^/]+",
        variant="[^/]+",
        problem="[^/]+",
        first="[0-9]+",
        last="[0-9]+",
    threads: lambda w: pipeline.run_threads(w)
    resources:
        mem_mb=lambda w, threads: 500 + 500 * threads,
        runtime=60,
    run:
        pipeline.do_runs(wildcards, threads, log, pipeline.jobs.run)
