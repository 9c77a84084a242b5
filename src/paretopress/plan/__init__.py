"""From config and study files to a checked `Project`. Every fault of a study is found here."""
