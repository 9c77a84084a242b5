"""Doing runs, storing them, and telling which stored ones still hold."""
