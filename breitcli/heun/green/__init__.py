"""The Green-function determinant of a confluent Heun equation with δ = −1. See docs/determinant.md."""
