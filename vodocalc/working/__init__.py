"""Quantities, units, formulas and lines of working. Knows no hydraulics and no problem."""
