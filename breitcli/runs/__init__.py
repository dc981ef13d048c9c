"""Run definitions, from options or TOML, and their execution."""
