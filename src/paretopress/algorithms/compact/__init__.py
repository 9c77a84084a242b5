"""The model, steps and archives of mocDE and of its forerunners."""
