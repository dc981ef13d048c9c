"""Eigenvalues of the Breit equation and of the confluent Heun equation, to any precision."""
