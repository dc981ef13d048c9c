"""The two-sided fraction, whose terms fall like εʲ/j!. docs/floquet.md derives the formulas."""
