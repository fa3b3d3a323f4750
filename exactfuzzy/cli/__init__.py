"""The command line: arguments, output files and exit statuses."""
