"""Solutions in each output format. Nothing here knows any particular problem."""
