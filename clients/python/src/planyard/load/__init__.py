"""A load tester that checks every answer: `python -m planyard.load --help`."""
