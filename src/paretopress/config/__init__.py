"""The keys that a project's files may hold, and the files that ship with the package."""
