"""Speed, as ratios within one run. `make bench` runs it all; keep the machine idle meanwhile."""
