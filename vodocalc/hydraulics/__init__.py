"""Formulas by subject. They work in SI; an argument in another unit says so in its name."""
