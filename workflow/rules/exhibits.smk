# Tables and figures. Each job's output lists the files that it made.


rule tables:
    input:
        pipeline.settings("tables/{study}"),
        layout.statistics("{study}"),
        lambda w: [layout.footprint(w.study)] if pipeline.study(w).footprint else [],
    output:
        layout.table_list("{study}"),
    resources:
        mem_mb=1000,
        runtime=30,
    run:
        pipeline.do("report.tables:write_tables", pipeline.study(wildcards), about=output)


rule figures:
    input:
        pipeline.settings("figures/{study}/{comparison}"),
        layout.measures("{study}", "{comparison}"),
    output:
        layout.figure_list("{study}", "{comparison}"),
    wildcard_constraints:
        comparison="(?!footprint[.])[^/.]+",
    priority: 1
    resources:
        mem_mb=1000,
        runtime=30,
    run:
        comparison, colours = pipeline.comparison(wildcards), pipeline.project.colours
        pipeline.do("report.figures:draw_figures", comparison, colours, about=output)


rule footprint_figure:
    input:
        pipeline.settings("footprint_figure/{study}"),
        layout.footprint("{study}"),
    output:
        layout.figure_list("{study}", "footprint"),
    resources:
        mem_mb=1000,
        runtime=10,
    run:
        study, colours = pipeline.study(wildcards), pipeline.project.colours
        pipeline.do("report.figures.footprint:draw_footprint", study, colours, about=output)
