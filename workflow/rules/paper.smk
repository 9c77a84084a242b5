rule provenance:
    input:
        pipeline.settings("provenance"),
    output:
        layout.PROVENANCE,
    localrule: True
    run:
        Path(output[0]).write_bytes(Path(input[0]).read_bytes())


rule manuscript:
    input:
        pipeline.settings("manuscript"),
        pipeline.parts(*STUDIES),
    output:
        report(str(layout.manuscript().with_suffix(".pdf")), category="Paper"),
        directory(layout.manuscript()),
    priority: 1
    resources:
        mem_mb=2000,
        runtime=30,
    run:
        pipeline.do("report.manuscript:write_manuscript", pipeline.project, about=output[0])


rule study_manuscript:
    input:
        pipeline.settings("manuscript"),
        lambda w: pipeline.parts(pipeline.study(w)),
    output:
        layout.manuscript("{study}").with_suffix(".pdf"),
        directory(layout.manuscript("{study}")),
    resources:
        mem_mb=2000,
        runtime=30,
    run:
        project, name = pipeline.project, wildcards.study
        pipeline.do("report.manuscript:write_manuscript", project, name, about=output[0])


rule report:
    input:
        pipeline.settings("report"),
        layout.PROVENANCE,
        [layout.statistics(study.name) for study in STUDIES],
    output:
        layout.REPORT,
    resources:
        mem_mb=2000,
        runtime=30,
    run:
        pipeline.do("report.page:write_page", pipeline.project, about=output)
