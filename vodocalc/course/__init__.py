"""The instructor's tools: variants, assignments, grading and publishing."""
