"""The parts of the Pareto Tracer, which `pareto_tracer` and the hybrid's archiver share."""
