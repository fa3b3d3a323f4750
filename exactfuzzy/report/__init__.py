"""One document tree, and one renderer a format."""
