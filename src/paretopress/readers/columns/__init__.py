"""What each column of a table is. Fronts and values share these rules."""
