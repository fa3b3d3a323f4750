"""Readers and writers, one a format, over one text decoder."""
