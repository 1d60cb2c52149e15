"""Solves, shows and marks any problem. Knows no particular one.

What a problem is written with is imported from here.
"""

from vodocalc.solving.blocks import Block, Finding, Heading, Paragraph, Verdict
from vodocalc.solving.exercises import Exercise
from vodocalc.solving.inputs import NO, YES, Input
from vodocalc.solving.problem import Problem
from vodocalc.solving.solution import Solution
from vodocalc.solving.worksheet import Worksheet
