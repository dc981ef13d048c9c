"""The tables and figures of the paper, computed afresh, and the check of the stored ones."""
