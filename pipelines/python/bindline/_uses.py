"""Spells a call as an entry of `Uses`, and runs what is bound for that."""

import contextlib
import dataclasses
import io
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, Protocol

from ._command import InstantiationError
from ._cxx_types import UNTYPED, CxxTypes


class Bind(Protocol):
    def __call__(self, cxx: str, is_sought: bool = False) -> Any:
        """Gives what an entry of `Uses` stands for, or raises `InstantiationError`. A sought name may be misspelled."""


Keywords = Mapping[str, object]

INFIX = ("operator", "reflected", "in-place")
OWN_NAME = re.compile(r"_bindline_use_\w+")
COMPARISONS = ("__eq__", "__ne__", "__lt__", "__le__", "__gt__", "__ge__")


@dataclasses.dataclass(repr=False)
class OpenName:
    """As `pipelines/load/open-names.ts` lists it."""

    name: str
    cxx: str
    kind: str
    why: str
    types: CxxTypes
    bind: Bind
    # The class of a method.
    owner: type = object
    # The name to try next, of an operator that C++ code would reach with a using-directive.
    otherwise: str | None = None

    @property
    def _bindline_name(self) -> str:
        """In brackets, a type that has no class stands for itself."""
        return self.cxx

    def __repr__(self) -> str:
        return f"<C++ {self.cxx}>"

    def _use(self, arguments: Sequence[object], keywords: Keywords, chosen: Mapping[int, str] | None = None) -> str:
        """`chosen` has the types of the arguments at some positions."""
        # A method may have a static namesake.
        is_static = self.kind == "method" and not (arguments and isinstance(arguments[0], self.owner))
        has_object = self.kind in ("method", "constructor") and not is_static
        given = [*enumerate((*arguments, *keywords.values()))][has_object:]
        spelled = ", ".join((chosen or {}).get(at) or self.types.of(each) for at, each in given)
        is_const = has_object and self.kind == "method" and self.types.spell(arguments[0]).startswith("const ")
        return f"{self.cxx}({spelled}){' static' * is_static}{' const' * is_const}"

    def _other_uses(self, arguments: Sequence[object], keywords: Keywords) -> Iterator[str]:
        """With another type for all arguments that have one, and then for each alone."""
        others = [self.types.alternatives(each) for each in (*arguments, *keywords.values())]
        for turn in range(max(map(len, others), default=0)):
            chosen = {at: types[turn] for at, types in enumerate(others) if turn < len(types)}
            yield self._use(arguments, keywords, chosen)
            yield from (self._use(arguments, keywords, {at: each}) for at, each in chosen.items())

    def function_for(self, arguments: Sequence[object], keywords: Keywords) -> Any:
        try:
            return self.bind(self._use(arguments, keywords))
        except InstantiationError:
            for use in self._other_uses(arguments, keywords):
                with contextlib.suppress(InstantiationError):
                    return self.bind(use)
            with contextlib.suppress(InstantiationError):
                if self.otherwise:
                    return dataclasses.replace(self, cxx=self.otherwise, otherwise=None).function_for(
                        arguments, keywords
                    )
            raise

    def _is_last_chance(self, operands: Sequence[object]) -> bool:
        """Whether Python would try no other method after this operator."""
        own, other = type(operands[0]), type(operands[-1])
        if self.kind == "in-place" or self.name in COMPARISONS:
            return False
        if self.kind == "reflected":
            return not issubclass(own, other)
        return other in (own, int, float) or not hasattr(other, f"__r{self.name[2:]}")

    def _printed(self, subject: object) -> Any:
        try:
            printer = self.bind(f"{self.cxx}(std::ostream &, const {self.types.spell(type(subject))} &)")
        except InstantiationError:
            return repr(subject)
        printer(text := io.StringIO(), subject)
        return text.getvalue()

    def _call(self, arguments: Sequence[object], keywords: Keywords) -> Any:
        function = self.function_for(arguments, keywords)
        try:
            return function(*arguments, **keywords)
        except TypeError as error:
            # An instance has a name of its own, which the user has never seen.
            if error.args and isinstance(error.args[0], str):
                error.args = (OWN_NAME.sub(self.name, error.args[0]), *error.args[1:])
            raise

    def _item(self, subject: object, key: object, *assigned: object) -> Any:
        """A tuple may be the arguments of `operator()`, or one key."""
        keys = key if isinstance(key, tuple) else (key,)
        forms = [("operator[]", (key,)), ("operator()", keys)]
        errors = []
        for operator, given in forms[::-1] if isinstance(key, tuple) else forms:
            use = dataclasses.replace(self, cxx=f"{self.cxx}::{operator}", kind="method")._use(
                (subject, *given), {}
            )
            try:
                function = self.bind("".join([use, *(f" = {self.types.of(each)}" for each in assigned)]))
            except InstantiationError as error:
                errors.append(error)
                continue
            if not assigned:
                return function(subject, *given)
            return function(subject, given if len(given) > 1 else given[0], *assigned)
        raise errors[0]

    def __call__(self, /, *arguments: object, **keywords: object) -> Any:
        if self.kind == "item":
            return self._item(*arguments)
        if self.kind == "printer":
            return self._printed(arguments[0])
        if self.kind not in INFIX:
            return self._call(arguments, keywords)
        operands = arguments[::-1] if self.kind == "reflected" else arguments
        if any(each is None or self.types.of(each) == UNTYPED for each in operands):
            return NotImplemented
        try:
            function = self.function_for(operands, {})
        except InstantiationError:
            if self._is_last_chance(arguments):
                raise
            return NotImplemented
        result = function(*operands)
        return arguments[0] if self.kind == "in-place" else result

    def before(self, bound: Callable[..., Any]) -> Callable[..., Any]:
        """Calls `bound`, but for such a value as a `numpy.float32`, which an overload for `double` would take."""

        def call(*arguments: object, **keywords: object) -> Any:
            function = bound
            if any(map(self.types.states_type, (*arguments, *keywords.values()))):
                with contextlib.suppress(InstantiationError):
                    function = self.function_for(arguments, keywords)
            return function(*arguments, **keywords)

        return call
