"""An instructor's notebook as a problem like any other."""
