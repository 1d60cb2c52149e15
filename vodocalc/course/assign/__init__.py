"""Gives each student a task, and the instructor its key."""
