"""Operators, orders and weights that several algorithms share."""
