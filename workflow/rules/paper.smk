rule manuscript:
    input:
        pipeline.changes(layout.paper()),
        pipeline.parts(*STUDIES),
        [layout.design_figure_list(study.name) for study in STUDIES],
    output:
        report(str(layout.paper()), category="Paper"),
        layout.manuscript() / "manuscript.tex",
        [report(str(pdf), category="Paper") for pdf in pipeline.supplements()],
    log:
        layout.log("manuscript"),
    priority: 1
    resources:
        mem_mb=2000,
        runtime=30,
    run:
        pipeline.do(output, log, pipeline.jobs.manuscript, pipeline.project)


rule study_manuscript:
    input:
        pipeline.changes(layout.paper("{study}")),
        lambda w: pipeline.parts(pipeline.study(w)),
        layout.design_figure_list("{study}"),
    output:
        layout.paper("{study}"),
        layout.manuscript("{study}") / "manuscript.tex",
        pipeline.supplements("{study}"),
    log:
        layout.log("study_manuscript.{study}"),
    wildcard_constraints:
        study=pipeline.study_pattern,
    resources:
        mem_mb=2000,
        runtime=30,
    run:
        pipeline.do(output, log, pipeline.jobs.manuscript, pipeline.project, wildcards.study)


rule report:
    input:
        pipeline.changes(layout.REPORT),
        layout.PROVENANCE,
        [layout.statistics(study.name) for study in STUDIES],
    output:
        layout.REPORT,
    log:
        layout.log("report"),
    resources:
        mem_mb=2000,
        runtime=30,
    run:
        pipeline.do(output, log, pipeline.jobs.report, pipeline.project)
