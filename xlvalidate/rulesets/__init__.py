"""Rule sets: loading them, the registry of checks, retired names, examples and the manual."""
