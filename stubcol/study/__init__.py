"""Many virtual tests from one file: plan them, run them on Dask, keep them, and say what they show."""

from .runner import StudyResult, run_study

__all__ = ["StudyResult", "run_study"]
