"""Where a problem or algorithm comes from."""
