# From study files to a paper: config, runs, indicators, statistics, tables and figures, PDF.

from paretopress.pipeline import Pipeline
from paretopress.plan import layout

# This reads config/config.yaml, and refuses a wrong study at once.
pipeline = Pipeline(workflow, config, ancient)
STUDIES = list(pipeline.studies.values())


include: "workflow/rules/runs.smk"
include: "workflow/rules/analysis.smk"
include: "workflow/rules/exhibits.smk"
include: "workflow/rules/provenance.smk"
include: "workflow/rules/paper.smk"
include: "workflow/rules/verify.smk"


rule all:
    default_target: True
    input:
        layout.paper(),
        pipeline.supplements(),
        layout.REPORT,
        pipeline.products(*STUDIES),


# `snakemake mocde` makes one study, with a PDF of its own.
for one_study in STUDIES:

    rule:
        name:
            one_study.name
        input:
            layout.paper(one_study.name),
            pipeline.supplements(one_study.name),
            pipeline.products(one_study),
