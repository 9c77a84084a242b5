"""The bridge between Snakemake and the package. Importing it loads nothing heavy."""

from paretopress.config.shipped import ROOT
from paretopress.pipeline.dag import Pipeline

SNAKEFILE = str(ROOT / "Snakefile")
"""A project's own Snakefile includes this one."""

__all__ = ["SNAKEFILE", "Pipeline"]
