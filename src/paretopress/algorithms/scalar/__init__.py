"""What the methods that solve one scalar problem for each point have in common."""
