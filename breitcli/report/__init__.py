"""Results as text, CSV, JSON, LaTeX and pictures."""
