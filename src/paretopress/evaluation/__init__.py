"""How an algorithm gets its values: the evaluator, and all that stands behind it."""
