"""Turns the book's MyST pages into executed notebooks that plain Jupyter can show."""
