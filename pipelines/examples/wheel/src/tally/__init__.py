"""Counts words."""

from ._core import Summary, count_words, text

__all__ = ["Summary", "count_words", "text"]
