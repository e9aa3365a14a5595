"""Binds C, C++ and CUDA headers while a program runs."""

from ._command import BindlineError, InstantiationError
from ._loading import freeze, load, report
from ._magic import load_ipython_extension
from ._parsing import evaluate_constant, parse

__all__ = [
    "BindlineError",
    "InstantiationError",
    "evaluate_constant",
    "freeze",
    "load",
    "load_ipython_extension",
    "parse",
    "report",
]
