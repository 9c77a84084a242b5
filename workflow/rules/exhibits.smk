# Tables and figures. Each job's output lists the files that it made.


rule tables:
    input:
        pipeline.changes(layout.table_list("{study}")),
        layout.statistics("{study}"),
        lambda w: pipeline.timings(pipeline.study(w)),
    output:
        layout.table_list("{study}"),
    log:
        layout.log("tables.{study}"),
    wildcard_constraints:
        study=pipeline.study_pattern,
    resources:
        mem_mb=1000,
        runtime=30,
    run:
        pipeline.do(output, log, pipeline.jobs.tables, pipeline.study(wildcards), pipeline.page)


rule figures:
    input:
        pipeline.changes(layout.figure_list("{study}", "{comparison}")),
        layout.measures("{study}", "{comparison}"),
        # A comparison's tests change only with its measures, so a new claim redraws nothing.
        ancient(layout.statistics("{study}")),
    output:
        layout.figure_list("{study}", "{comparison}"),
    log:
        layout.log("figures.{study}.{comparison}"),
    wildcard_constraints:
        study=pipeline.study_pattern,
        comparison="(?!footprint[.])[^/.]+",
    priority: 1
    resources:
        mem_mb=1000,
        runtime=30,
    run:
        pipeline.do(
            output,
            log,
            pipeline.jobs.figures,
            pipeline.comparison(wildcards),
            pipeline.colours,
            pipeline.page,
        )


rule agreement_figure:
    input:
        pipeline.changes(layout.agreement_list("{study}")),
        layout.statistics("{study}"),
    output:
        layout.agreement_list("{study}"),
    log:
        layout.log("agreement_figure.{study}"),
    wildcard_constraints:
        study=pipeline.study_pattern,
    resources:
        mem_mb=1000,
        runtime=10,
    run:
        pipeline.do(
            output,
            log,
            pipeline.jobs.agreement_figure,
            pipeline.study(wildcards),
            pipeline.page,
        )


rule design_figures:
    input:
        pipeline.changes(layout.design_figure_list("{study}")),
        layout.statistics("{study}"),
    output:
        layout.design_figure_list("{study}"),
    log:
        layout.log("design_figures.{study}"),
    wildcard_constraints:
        study=pipeline.study_pattern,
    resources:
        mem_mb=1000,
        runtime=10,
    run:
        pipeline.do(
            output, log, pipeline.jobs.design_figures, pipeline.study(wildcards), pipeline.page
        )


rule footprint_figure:
    input:
        pipeline.changes(layout.figure_list("{study}", "footprint")),
        layout.footprint("{study}"),
    output:
        layout.figure_list("{study}", "footprint"),
    log:
        layout.log("footprint_figure.{study}"),
    wildcard_constraints:
        study=pipeline.study_pattern,
    resources:
        mem_mb=1000,
        runtime=10,
    run:
        pipeline.do(
            output,
            log,
            pipeline.jobs.footprint_figure,
            pipeline.study(wildcards),
            pipeline.colours,
            pipeline.page,
        )
