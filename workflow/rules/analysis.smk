rule measure:
    input:
        pipeline.settings("measure/{study}/{comparison}"),
        ancient(pipeline.kernels()),
        lambda w: pipeline.run_files(*pipeline.comparison(w).runs),
    output:
        layout.measures("{study}", "{comparison}"),
    priority: 1
    resources:
        mem_mb=2000,
        runtime=60,
    run:
        pipeline.do("analysis.measure:measure", pipeline.comparison(wildcards), about=output)


rule statistics:
    input:
        pipeline.settings("statistics/{study}"),
        lambda w: pipeline.measures(pipeline.study(w)),
    output:
        layout.statistics("{study}"),
        [
            report(str(layout.csv_file("{study}", kind)), category="{study}")
            for kind in layout.CSV_FILES
        ],
    priority: 1
    resources:
        mem_mb=2000,
        runtime=30,
    run:
        pipeline.do(
            "analysis.summarize:write_statistics", pipeline.study(wildcards), about=output[0]
        )


rule footprint:
    input:
        pipeline.settings("footprint/{study}"),
        ancient(lambda w: pipeline.footprint_kernels(pipeline.study(w))),
    output:
        layout.footprint("{study}"),
    resources:
        mem_mb=2000,
        runtime=30,
    run:
        pipeline.do("analysis.footprints:measure_footprint", pipeline.study(wildcards), about=output)


rule export:
    input:
        pipeline.settings("export/{study}/{comparison}"),
        lambda w: pipeline.run_files(*pipeline.comparison(w).runs),
    output:
        directory(layout.export("{study}", "{comparison}")),
    resources:
        mem_mb=1000,
        runtime=30,
    run:
        pipeline.do("analysis.export:export_fronts", pipeline.comparison(wildcards), about=output)
