"""What every run passes through: the budget, options and results."""
