rule measure:
    input:
        pipeline.changes(layout.measures("{study}", "{comparison}")),
        ancient(pipeline.kernels("indicators")),
        lambda w: pipeline.run_files(*pipeline.comparison(w).runs_read),
    output:
        layout.measures("{study}", "{comparison}"),
    log:
        layout.log("measure.{study}.{comparison}"),
    wildcard_constraints:
        study=pipeline.study_pattern,
        comparison="[^/.]+",
    priority: 1
    threads: lambda w: pipeline.measuring_threads(w)
    resources:
        mem_mb=2000,
        runtime=60,
    run:
        pipeline.do(output, log, pipeline.jobs.measure, pipeline.located(wildcards), threads)


rule statistics:
    input:
        pipeline.changes(layout.statistics("{study}")),
        lambda w: pipeline.measures(pipeline.study(w)),
    output:
        layout.statistics("{study}"),
        [
            report(str(layout.csv_file("{study}", kind)), category="{study}")
            for kind in layout.CSV_FILES
        ],
    log:
        layout.log("statistics.{study}"),
    wildcard_constraints:
        study=pipeline.study_pattern,
    priority: 1
    resources:
        mem_mb=2000,
        runtime=30,
    run:
        pipeline.do(output, log, pipeline.jobs.statistics, pipeline.study(wildcards))


rule footprint:
    input:
        pipeline.changes(layout.footprint("{study}")),
        ancient(lambda w: pipeline.footprint_kernels(pipeline.study(w))),
    output:
        layout.footprint("{study}"),
    log:
        layout.log("footprint.{study}"),
    wildcard_constraints:
        study=pipeline.study_pattern,
    resources:
        mem_mb=2000,
        runtime=30,
    run:
        pipeline.do(output, log, pipeline.jobs.footprint, pipeline.study(wildcards))


rule export:
    input:
        pipeline.changes(layout.export("{study}", "{comparison}")),
        lambda w: pipeline.run_files(*pipeline.comparison(w).runs_read),
    output:
        layout.export("{study}", "{comparison}"),
    log:
        layout.log("export.{study}.{comparison}"),
    wildcard_constraints:
        study=pipeline.study_pattern,
        comparison="[^/.]+",
    resources:
        mem_mb=1000,
        runtime=30,
    run:
        pipeline.do(output, log, pipeline.jobs.export, pipeline.located(wildcards))
