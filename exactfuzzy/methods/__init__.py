"""One file a method. Each rewrites a model into crisp programs and maps the answers back."""
