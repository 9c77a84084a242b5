"""From config and study files to a `Project`. Every fault is found here, before any job starts."""
