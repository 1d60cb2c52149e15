"""Marks the sheets that were handed in, and keeps the gradebook."""
