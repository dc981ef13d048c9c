"""Exact input, working precision, rounding, roots and accelerators. Knows no equation."""
