"""From a file to its table: the format, the separator, the header and the cells."""
