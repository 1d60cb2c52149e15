"""Marks a student's own answers. Knows no particular problem."""
