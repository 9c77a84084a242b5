"""What an algorithm is handed. It is the run's evaluator, from which the algorithm spends."""

from paretopress.evaluation.evaluator import Evaluator

Budget = Evaluator
