"""Sets the numbers the sources print beside the ones the package computes."""
