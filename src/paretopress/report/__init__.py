"""From findings to tables, figures, the manuscript and the web page."""
