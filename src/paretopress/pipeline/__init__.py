"""The bridge between Snakemake and the package. Importing it loads nothing heavy."""

from paretopress.pipeline.dag import Pipeline
from paretopress.shipped import ROOT

SNAKEFILE = str(ROOT / "Snakefile")
"""A project's own Snakefile includes this one."""

__all__ = ["SNAKEFILE", "Pipeline"]
