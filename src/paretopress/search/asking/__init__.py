"""Ask and tell: a search whose evaluations are in the user's hands."""
