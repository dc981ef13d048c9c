"""States, constants, and the levels and wave functions of the Breit and Dirac equations."""
