"""The paper says what was measured and tested, and no more."""

import re

from projects import Project, values_table


def test_a_front_that_the_study_lacks_is_not_called_unknown(tmp_path, paper):
    rows = [
        f"{name},p,{run},{k / 10},{1 - k / 10 + shift + run / 100}"
        for name, shift in (("good", 0), ("bad", 0.3))
        for run in range(1, 6)
        for k in range(1, 11)
    ]
    table = "\n".join(["algorithm,problem,run,f1,f2", *rows, "bad,p,1,0.05,1e10"])
    study = "{fronts: r.csv, figures: [], problems: [{name: p, objectives: [f1, f2]}]}"
    text, _ = paper(Project(tmp_path, study, r_csv=table))
    assert not re.search(r"front is (un|not )?known", text)
    assert "The study has no true front for p" in text
    assert "set neither scale nor reference point" in text
    assert "the stand-in has only 10 points" in text
    assert "stand-in, less 1" in text


def test_the_conventions_of_a_study_are_stated(tmp_path, paper):
    study = """
        {seeds: 2, evaluations: 60, population: 15, problems: [dtlz2], algorithms: [nsga3],
         sampling: directions, hypervolume_scale: platemo, figures: []}
    """
    text, _ = paper(Project(tmp_path, study))
    assert "reference directions meet its true Pareto front" in text
    assert "& targeted points &" in text
    assert "On PlatEMO's scale, that range begins at 0" in text
    assert "in a file" not in text


def test_an_abstract_says_where_a_lead_is_not_significant_or_not_tested(tmp_path, paper):
    samples = {("a", "p"): [1, 3, 5, 7], ("b", "p"): [2, 4, 6, 8]}
    project = Project(tmp_path, "{values: v.csv, figures: []}", v_csv=values_table(samples))
    assert "that of a, though no test finds a significant difference." in paper(project)[0]
    project.write("v.csv", values_table({("a", "p"): [0.11] * 9, ("b", "p"): [0.55] * 9}))
    text, _ = paper(project)
    assert "that of a, though no difference could be tested." in text
    assert not re.search(r"\b(wins|ties|loses) on", text)
