"""Errors, limits and the running of heavy work. Nothing here knows about permutations."""
