"""The catalogue, one sub-package a job."""
