"""The catalogue, one sub-package a job."""

__version__ = "1.1.0"
