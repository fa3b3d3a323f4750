"""What a user states: expressions, rows, claims and the immutable model."""
