"""The objects of the extension module that was built from the same headers."""

import copy
import functools
import importlib
from typing import Any

from ..common.numba_api import typeof_impl
from ..common.records import Record


class Twins:
    def __init__(self, name: str | None, records: list[Record]) -> None:
        # That module's class for each record that has one.
        self.classes: dict[str, Any] = {}
        try:
            self.module = importlib.import_module(name) if name else None
        except ImportError:
            self.module = None
        for record in records if hasattr(self.module, "_bindline_address") else []:
            cls = functools.reduce(
                lambda scope, part: getattr(scope, part, None), record.cls.__qualname__.split("."), self.module
            )
            if isinstance(cls, type) and not issubclass(cls, BaseException):
                self.classes[record.cxx] = cls
                typeof_impl.register(cls)(lambda instance, _, numba_type=record.numba_type: numba_type)

    def address_of(self, cxx: str, instance: Any) -> int:
        return int(vars(self.module)["_bindline_address"](instance, self.classes[cxx]))

    def made_from(self, instance: Any) -> Any:
        """That module's object for one of this module's: a copy of a struct, and a view on anything else."""
        record = instance._record
        if record.cxx not in self.classes:
            return instance
        view = vars(self.module)["_bindline_view"](self.classes[record.cxx], instance._address, instance._memory)
        return copy.copy(view) if record.is_value else view
