"""Crisp programs and their proofs. Nothing here knows of fuzzy numbers or of files."""
