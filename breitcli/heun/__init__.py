"""The confluent Heun equation and the ways to its eigenvalues. Knows no physics."""
