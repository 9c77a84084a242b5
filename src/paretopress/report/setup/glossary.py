"""The words for each option that can be stated by itself."""

from typing import Any

# By option, or by "algorithm.option": a phrase with a place for its value, or one for each value,
# where `...` stands for any other. A value with no phrase is the plain method, and goes unsaid.
WORDS: dict[str, Any] = {
    "population": "a population of {}",
    **{f"{name}.population": "a virtual population of {}" for name in ("cde", "cga", "rcga")},
    "mocde.population": "a virtual population of {}",
    "paes.population": "an archive of {} points",
    "external_archive": {True: "an external archive of all non-dominated points as the result"},
    "skip_clones": {False: "an evaluation even for a child that equals its parent"},
    "extremes": {"lowest": "an infinite crowding distance only at the low end of each objective"},
    "ties": {"random": "random order among equal values in the crowding sort"},
    "bisections": "a grid that halves each objective {} times",
    "grid_test": {
        True: "moves to incomparable mutants in less crowded cells",
        False: "moves only to dominating mutants",
    },
    "alpha": "a penalty rate α of {}",
    "adaptation": "an adaptation frequency of {} of the budget",
    "offset": "a reference point {} of the population's range beyond its worst values",
    "rays": "{} random rays per member to estimate contributions beyond three objectives",
    "normalize": {True: "normalised objectives", False: "unscaled objectives"},
    # MOEA/D
    "weights": {
        "directions": "weight vectors that aim along reference directions",
        "lattice": "a lattice of weight vectors",
        "thesis": "the weight vectors of the mocDE thesis",
        ...: "the weight vectors {}",
    },
    "hidden_subproblems": {
        True: "three times as many subproblems as it returns (six times beyond two objectives)"
    },
    "cone": {None: "", ...: "a preference for solutions within {} degrees of their direction"},
    "local_mating": "mating among neighbours with probability {}",
    "allocation": {
        "in_turn": "all subproblems in turn",
        "shuffled": "all subproblems in random order",
        "utility": "dynamic resource allocation by utility",
    },
    "repair": {"clip": "clipping at the bounds", "redraw": "redrawing of values out of bounds"},
    # The compact algorithms
    "tolerance": {0: "", ...: "a tolerance of {} for equal objectives"},
    "warm_up": {1: "", ...: "{} initial samples from the model"},
    "decades": {
        0: "",
        1: "steps shortened by a log-uniform factor of up to 10",
        ...: "steps shortened by a log-uniform factor of up to 10 to the power {}",
    },
    "redraw": {0: "", ...: "an archived point as the new elite with probability {}"},
    "plateaus": {True: "long moves on plateaus"},
    # The classical methods
    "start": {None: "", "origin": "a start at the origin", ...: "a start at {}"},
    "starts": {1: "one starting point", ...: "{} starting points"},
    "iterations": "at most {} iterations of SLSQP per subproblem",
    "points": "a target of {} points",
    "break_ties": {True: "non-dominated individual minima", False: "the first minima found"},
    "warm_start": {True: "warm starts from earlier solutions", False: "no warm starts"},
    "keep_dominated": {True: "a result that keeps dominated solutions"},
    "adaptive_weighted_sum.divisions": "{} initial divisions",
    "refinement": "a refinement constant C of {}",
    "overlap": "a least distance between solutions of {} of the offset δ",
    "anchors": {None: "", ...: "the anchor points {}"},
    "goals": {None: "each objective's best value as its goal", ...: "the goals {}"},
    **{
        f"{name}.weights": {None: "equal weights", ...: "the weights {}"}
        for name in ("goal_programming", "reference_point")
    },
    "deviations": {"unwanted": "only unwanted deviations", "absolute": "absolute deviations"},
    "order": {None: "the objectives in their own order", ...: "the order of objectives {}"},
    "lexicographic.tolerance": "a tolerance of {} on earlier objectives",
    "aspiration": {None: "the ideal point as aspiration", ...: "the aspiration point {}"},
    "reservation": {None: "the nadir point as reservation", ...: "the reservation point {}"},
    **{
        kind: {None: "", ...: f"the {kind} thresholds {{}}"}
        for kind in ("indifference", "preference", "veto")
    },
    "reference_point": {None: "the ideal point as reference", ...: "the reference point {}"},
    # The Pareto Tracer and the hybrid
    "corrector": {True: "a corrector after every step", False: "no corrector between steps"},
    "curvature": {"bfgs": "BFGS updates", "exact": "Hessians by finite differences"},
    **{
        f"{name}.iterations": "at most {} Newton steps per point"
        for name in ("pareto_tracer", "nsga2_pt")
    },
    "step": {None: "", ...: "a step τ of {}"},
    "restarts": "{} random restarts",
    "nsga2_pt.archive": "an archive of {} points",
    "divisions": "a grid of {} cells per objective",
    "trace_from": "traces from {} cells",
    "keep_untraced": {
        True: "crowding distance for untraced candidates",
        False: "no untraced candidates in a full archive",
    },
    "trace_steps": "{} steps per trace",
    "trace_share": "new traces only while tracing has taken at most {} of the evaluations",
    "maturity": {0: "", ...: "archiving only once over {} of the population is non-dominated"},
    # pymoo
    "pop_size": "a population of {}",
    "n_offsprings": "a brood of {} per generation",
    "n_neighbors": "{} neighbours",
    "prob_neighbor_mating": "mating among neighbours with probability {}",
}
