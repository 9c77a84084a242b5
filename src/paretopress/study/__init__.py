"""The checked description of a study, its runs and their files."""
