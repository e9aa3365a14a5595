"""Binds C, C++ and CUDA headers while a program runs."""

from ._command import BindlineError
from ._loading import load, report
from ._magic import load_ipython_extension
from ._parsing import evaluate_constant, parse

__all__ = ["BindlineError", "evaluate_constant", "load", "load_ipython_extension", "parse", "report"]
