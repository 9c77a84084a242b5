"""Users' files, as people and their programs save them. Each fault names its file and line."""
