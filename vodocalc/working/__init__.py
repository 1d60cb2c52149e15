"""Quantities, units, formulas and lines of working. Knows no hydraulics and no problem.

What other folders use most is imported from here.
"""

from vodocalc.working.absent import BROKEN, Absent, absent_among, known
from vodocalc.working.errors import InputError, printable, quoted, unknown
from vodocalc.working.figures import Cell, Chart, Column, Mark, Series, Side, Table
from vodocalc.working.maths import ceil, g, log10, pi, sqrt
from vodocalc.working.quantity import Quantity, Step
from vodocalc.working.sources import DEFINITION, DERIVED, MANUAL, SEWERAGE
from vodocalc.working.steps import step
from vodocalc.working.units import UNITS, unit_of
