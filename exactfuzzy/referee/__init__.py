"""Verdicts on printed numbers, and certificates."""
