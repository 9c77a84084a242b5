"""Stand-ins for the parts of pymoo that would keep a seed from fixing a run."""

import contextlib
from types import SimpleNamespace
from typing import Any
from unittest.mock import patch

import numpy as np
import pymoo.util
from numpy.random import Generator


def seeded(rng: Generator) -> contextlib.AbstractContextManager[Any]:
    """Where pymoo forgets to pass its generator on, as in NSGA-III's ties, it makes an unseeded
    one. That is the only use that `pymoo.util` has for NumPy."""

    def default_rng(seed: Any = None) -> Generator:
        return rng if seed is None else np.random.default_rng(seed)

    stand_in = SimpleNamespace(**vars(np) | {"random": SimpleNamespace(default_rng=default_rng)})
    return patch.object(pymoo.util, "np", stand_in)
