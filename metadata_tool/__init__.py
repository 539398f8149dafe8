"""The catalogue, one sub-package a job."""

from .released import finder

__version__ = "1.1.0"

finder.follow_moves(__name__)
