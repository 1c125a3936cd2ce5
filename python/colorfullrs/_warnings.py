"""The library's warnings, as Python's."""

import inspect
import warnings
from pathlib import Path


class ColorWarning(UserWarning):
    """An option that has no effect, or something that limits a right answer. It never comes with a wrong number."""


def warn(message: str) -> None:
    """The compiled module calls this. The warning points to the first line outside this package."""
    frame, level = inspect.currentframe(), 1
    while frame and Path(frame.f_code.co_filename).parent == Path(__file__).parent:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, ColorWarning, stacklevel=level)
