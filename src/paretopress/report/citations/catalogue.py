"""What prose calls each thing that we ship or use, and which works it is owed to."""

from dataclasses import dataclass, replace

from paretopress.plan.records import slug

PLACEHOLDER = "paretopress:"


@dataclass(frozen=True)
class Credit:
    called: str
    """As the set-up introduces it."""
    keys: tuple[str, ...] = ()
    """Of the shipped bibliography."""
    names: tuple[str, ...] = ()
    """By which running text is searched for it. A common word is none."""
    pattern: str = ""
    own_keys: tuple[str, ...] = ()
    """Those that the study gives under `cite`."""
    is_own: bool = False

    @property
    def id(self) -> str:
        return "own-" * self.is_own + slug(self.called)

    @property
    def placeholder(self) -> str:
        """`with_citations` makes a citation of it, unless the thing is cited by then."""
        return f"~\\cite{{{PLACEHOLDER}{self.id}}}"


def _named(called: str, keys: str, *names: str) -> Credit:
    """ "the hypervolume (HV)" is also found as "hypervolume" and as "HV"."""
    long, _, short = called.removeprefix("the ").removesuffix(")").partition(" (")
    return Credit(called, tuple(keys.split()), tuple(filter(None, (short, long, *names))))


def _unnamed(called: str, keys: str = "", *names: str) -> Credit:
    return Credit(called, tuple(keys.split()), names)


def _suite(name: str, keys: str, *, alone: bool = True) -> Credit:
    """It is found as "ZDT1" or "ZDT1 to ZDT4", and `alone` where its letters mean nothing else."""
    numbered = rf"{name}\d+(?:(?:--?|–|\sto\s)(?:{name})?\d+)?"
    names = (name,) if alone else tuple(f"{name} {word}" for word in ("suite", "problems"))
    return Credit(name, tuple(keys.split()), names, numbered)


ALGORITHMS = {
    "adaptive_weighted_sum": _named("the adaptive weighted sum", "kim2005", "adaptive sum"),
    "cde": _named("compact differential evolution (cDE)", "mininno2011"),
    "cga": _named("the compact genetic algorithm (cGA)", "harik1999"),
    "chebyshev": _named("the weighted Chebyshev method", "bowman1976", "Chebyshev method"),
    "epsilon_constraint": _named("the ε-constraint method", "haimes1971", "ε-constraint"),
    "goal_programming": _named("goal programming", "charnes1961"),
    "lexicographic": _named("the lexicographic method", "rao1984"),
    "light_beam": _named("light beam search", "jaszkiewicz1999"),
    "mocde": _named("multi-objective compact differential evolution (mocDE)", "osorio"),
    "moead": _named("MOEA/D", "zhang2007"),
    "nbi": _named("normal boundary intersection (NBI)", "das1998"),
    "nsga2": _named("NSGA-II", "deb2002"),
    "nsga2_pt": _unnamed(
        "a hybrid of NSGA-II and the Pareto Tracer (NSGA-II + PT)",
        "esfm",
        *("NSGA-II + PT", "NSGA-II + Pareto Tracer"),
    ),
    "nsga3": _named("NSGA-III", "deb2014"),
    "paes": _named("the Pareto archived evolution strategy (PAES)", "knowles2000"),
    "pareto_tracer": _named("the Pareto Tracer", "martin2018"),
    "rcga": _named("the real-valued compact genetic algorithm (rcGA)", "mininno2008"),
    "reference_point": _named("the reference point method", "wierzbicki1980"),
    "rvea": _named("the reference vector guided evolutionary algorithm (RVEA)", "cheng2016"),
    "sms_emoa": _named("SMS-EMOA", "beume2007"),
    "spea2": _named("SPEA2", "zitzler2001"),
    "weighted_sum": _named("the weighted sum", "zadeh1963"),
}
# By their classes, in lower case.
PYMOO_ALGORITHMS = {name: ALGORITHMS[name] for name in ("moead", "nsga2", "nsga3", "rvea", "spea2")}
PYMOO_ALGORITHMS |= {
    "agemoea": _named("AGE-MOEA", "panichella2019"),
    "agemoea2": _named("AGE-MOEA-II", "panichella2022", "AGE-MOEA2"),
    "cmaes": _named("CMA-ES", "hansen2001"),
    "ctaea": _named("C-TAEA", "li2019"),
    "gde3": _named("GDE3", "kukkonen2005"),
    "omnioptimizer": _named("the Omni-optimizer", "deb2008"),
    "parallelmoead": ALGORITHMS["moead"],
    "pso": _named("particle swarm optimisation (PSO)", "kennedy1995"),
    "rnsga2": _named("R-NSGA-II", "deb2006reference"),
    "rnsga3": _named("R-NSGA-III", "vesikar2018"),
    "smsemoa": ALGORITHMS["sms_emoa"],
    "unsga3": _named("U-NSGA-III", "seada2016"),
}
# An algorithm uses one of these if the words for its settings name it.
OPERATORS = (
    _named("simulated binary crossover (SBX)", "deb1995"),
    _named("polynomial mutation", "deb1996"),
    _named("differential evolution", "storn1997"),
    _unnamed("the reference directions of Das and Dennis", "das1998", "Das and Dennis"),
    _named("the feasibility rules", "deb2000"),
    _named("sequential quadratic programming (SLSQP)", "kraft1988"),
)
PYMOO_ALGORITHMS["de"] = OPERATORS[2]

# By a problem's name, or by that name without its number.
SUITES = {
    "bbob_biobj": _suite("bbob-biobj", "brockhoff2022"),
    "cf": _suite("CF", "zhang2008", alone=False),
    "ctp": _suite("CTP", "deb2001"),
    "dascmop": _suite("DAS-CMOP", "fan2020"),
    "dtlz": _suite("DTLZ", "deb2005"),
    "minus_dtlz": _suite("Minus-DTLZ", "ishibuchi2017"),
    "mw": _suite("MW", "ma2019", alone=False),
    "re": _suite("RE", "tanabe2020", alone=False),
    "uf": _suite("UF", "zhang2008", alone=False),
    "wfg": _suite("WFG", "huband2006"),
    "zdt": _suite("ZDT", "zitzler2000"),
}
SUITES |= {f"scaled_{name}": SUITES[name] for name in ("dtlz", "zdt")}
PROBLEMS = {
    **{
        name.lower(): _unnamed(name, "esfm", f"{name} problem")
        for name in ("Binh", "Dent", "Laumanns", "Lis", "Murata")
    },
    "rendon2": _named("Rendón 2", "esfm"),
    "fonseca": _unnamed("Fonseca", "fonseca1995", "Fonseca problem"),
    "poloni": _unnamed("Poloni", "poloni2000", "Poloni problem"),
    "schaffer1": _named("Schaffer 1", "schaffer1985"),
    "schaffer2": _named("Schaffer 2", "schaffer1985"),
    "rosenbrock": _named("Rosenbrock", "rosenbrock1960"),
    "bnh": _named("BNH", "binh1997"),
    "kursawe": _named("Kursawe", "kursawe1991"),
    "osy": _named("OSY", "osyczka1995"),
    "tnk": _named("TNK", "tanaka1995"),
    "truss2d": _named("Truss2D", "deb2006innovization"),
}

INDICATORS = {
    "coverage": _named("the set coverage", "zitzler1998", "coverage indicator"),
    "delta_2_thesis": _unnamed("Δ2 (thesis)", "esfm", "Δ2 (thesis)"),
    "delta_p": _named("the averaged Hausdorff distance (Δp)", "schutze2012"),
    "epsilon_additive": _named("the additive ε indicator (ε+)", "zitzler2003"),
    "epsilon_multiplicative": _named("the multiplicative ε indicator (ε×)", "zitzler2003"),
    "gd": _named("the generational distance (GD)", "vanveldhuizen1998"),
    "hypervolume": _named("the hypervolume (HV)", "zitzler1998"),
    "hypervolume_ratio": _named("the hypervolume ratio (HV ratio)", "zitzler1998"),
    "igd": _named("the inverted generational distance (IGD)", "coello2004"),
    "igd_plus": replace(
        _named("the modified inverted generational distance (IGD+)", "ishibuchi2015"),
        pattern=r"IGD(?:\$\^\{?\+\}?\$|\\textsuperscript\{\+\})",
    ),
    "igd_thesis": _unnamed("IGD (thesis)", "osorio", "IGD (thesis)"),
    "r2": _named("the R2 indicator", "brockhoff2012", "R2"),
    "spacing": _unnamed("the spacing", "schott1995", "spacing indicator"),
}

# Textbook functions, and counts that are read off a run.
WITHOUT_SOURCE = (
    *("onemax", "rastrigin", "sphere"),
    *("best", "evaluations", "feasible_rate", "points", "violation"),
)

# These are cited wherever they are named.
METHODS = {
    "rank_sum": _named("rank-sum test", "wilcoxon1945 mann1947", "Mann–Whitney test"),
    "signed_rank": _named("signed-rank test", "wilcoxon1945", "signed-rank tests"),
    "holm": _named("Holm's method", "holm1979", "Holm's correction", "Holm correction"),
    "a12": _named("Vargha and Delaney", "vargha2000", "Vargha–Delaney"),
    "bootstrap": _named("percentile bootstrap", "efron1993", "bootstrap interval"),
    "friedman": _named("Friedman's test", "friedman1937", "Friedman test"),
    "nemenyi": _named(
        "Nemenyi's critical difference", "nemenyi1963 demsar2006", "Nemenyi's test", "Nemenyi test"
    ),
    "equivalence": _named("test of equivalence", "schuirmann1987", "two one-sided tests"),
    "attainment": _named("attainment function", "grunertdafonseca2001", "attainment surfaces"),
    "sobol": _named("Sobol's sequence", "sobol1967", "Sobol sequence"),
    "snakemake": _named("Snakemake", "molder2021"),
    "numpy": _named("NumPy", "harris2020"),
    "scipy": _named("SciPy", "virtanen2020"),
    "pandas": _named("pandas", "mckinney2010"),
    "numba": _named("Numba", "lam2015"),
    "moocore": _named("moocore", "lopezibanez2026"),
    "matplotlib": _named("Matplotlib", "hunter2007", "matplotlib"),
    "seaborn": _named("seaborn", "waskom2021"),
    "pymoo": _named("pymoo", "blank2020"),
    "coco": _named("COCO", "hansen2021"),
}
