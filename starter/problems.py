"""Your problems: each maps one vector to its objectives, then its constraints (met where <= 0).

Plain Python will do. With `@numba.njit` above it, a function runs at full speed.
"""

import math


def truss(x):
    """Two bars carry 100 kN. Choose their sections (m²) and the height (m)."""
    long_section, short_section, height = x
    long_bar, short_bar = math.sqrt(16 + height**2), math.sqrt(1 + height**2)
    volume = long_section * long_bar + short_section * short_bar
    stress = max(20 * long_bar / long_section, 80 * short_bar / short_section) / height
    return volume, stress, stress - 100_000
