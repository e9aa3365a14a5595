import inspect
import sys

import m
import pytest

h = m.help


def text(documented):
    """Without the line in which pybind11 gives the types."""
    return documented.__doc__.split("\n\n", 1)[1].strip()


def test_doxygen_becomes_plain_text():
    assert text(h.convert) == inspect.cleandoc(
        """Converts a `length`, see Unit.

        It rounds down.

        Args:
            value (in): the length,
                which is positive
            unit: its unit

        Returns:
            the length in metres

        Raises:
            std::range_error: if it is too long

            convert(3); // @param"""
    )


def test_margins_go():
    assert text(h.framed) == "Has a wide margin.\nAnd a second line."


def test_a_trailing_comment_belongs_to_its_member():
    docs = {name: getattr(h.Size, name).__doc__ for name in "width height depth left right plain bare last".split()}
    assert {name: doc for name, doc in docs.items() if doc} == {
        "width": "Across.",
        "height": "Down,\non two lines.",
        "right": "Of the last.",
        "plain": "After a field.",
    }
    assert (text(h.Size.area), text(h.Size.longer)) == ("Of the face.", "After a body.")
    assert "face" not in h.Size.volume.__doc__
    assert (h.Tight.only.__doc__, h.Tight.other.__doc__, h.Tight.__doc__ or "") == ("Inside.", "", "")
    assert (h.low.__doc__, h.high.__doc__) == ("The lowest.", "The highest.")


def test_signatures():
    assert str(inspect.signature(h.convert)) == "(value, unit=Ellipsis, label='m')"
    assert str(inspect.signature(h.Size.area)) == "(self, scale=2)"
    assert str(inspect.signature(h.Size().area)) == "(scale=2)"
    assert list(inspect.signature(h.Tight.__init__).parameters) == ["self", "only", "other"]
    # Earlier, `inspect` does not look at the `__init__` of a class that has a `__new__` written in C.
    if sys.version_info >= (3, 11, 4):
        assert list(inspect.signature(h.Tight).parameters) == ["only", "other"]
    with pytest.raises(ValueError):
        inspect.signature(h.twice)
