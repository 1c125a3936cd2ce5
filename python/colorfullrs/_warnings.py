"""The library's warnings, as Python's."""

import inspect
import warnings
from pathlib import Path


class ColorWarning(UserWarning):
    """A guess or an omission that bears on a result. Its text names the cure."""


def warn(messages: list[str]) -> None:
    """Each points to the caller's line, however deep in this package it comes from."""
    frame, level = inspect.currentframe(), 1
    while messages and frame and Path(frame.f_code.co_filename).parent == Path(__file__).parent:
        frame, level = frame.f_back, level + 1
    for message in messages:
        warnings.warn(message, ColorWarning, stacklevel=level)
