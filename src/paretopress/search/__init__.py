"""What surrounds an algorithm: a whole run, its first designs, and its progress."""
