"""The kinds of variable. Each has a module with its declaration, sampling and variation."""
