"""Tables of indicator values and of published numbers."""
