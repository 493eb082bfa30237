"""Repairs: what `xlvalidate fix` changes in a file, and how that is written and verified."""
