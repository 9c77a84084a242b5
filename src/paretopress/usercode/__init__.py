"""Loading users' code, keeping runs apart, and watching what they read."""
