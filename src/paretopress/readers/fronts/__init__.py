"""Other tools' fronts."""
