"""The notebook that a student works in, and the functions and constants that its cells use."""

from vodocalc.working import ceil, g, log10, pi, sqrt

__all__ = ["ceil", "g", "log10", "pi", "sqrt"]
