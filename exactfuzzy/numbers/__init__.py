"""Exact numbers: rationals, intervals, fuzzy numbers and functions of the level α."""
