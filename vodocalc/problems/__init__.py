"""The book's problems. `vodocalc.solving.registry` finds each by its name."""
