"""Solves, shows and marks any problem. Knows no particular one."""
