"""From runs to numbers: indicators, statistics, claims and the check of published values."""
