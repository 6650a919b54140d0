"""Immutable records, and their plain form for JSON."""

from collections.abc import Mapping
from dataclasses import fields, is_dataclass
from typing import Any, NoReturn

import numpy as np

from csect.arrays import read_only


class Record(dict[str, Any]):
    """A dictionary that cannot be changed, and whose keys are also attributes."""

    def _refuse(self, *_: object, **__: object) -> NoReturn:
        raise TypeError("results cannot be changed; copy with dict() first")

    __setitem__ = __delitem__ = __setattr__ = __ior__ = clear = pop = popitem = setdefault = update = _refuse

    def __getattr__(self, name: str) -> Any:
        try:
            return self[name]
        except KeyError:
            raise AttributeError(name) from None

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (dict(self),)


def frozen(value: Any) -> Any:
    if isinstance(value, Mapping):
        return Record({key: frozen(item) for key, item in value.items()})
    if isinstance(value, list | tuple):
        return tuple(frozen(item) for item in value)
    if isinstance(value, np.ndarray) and value.ndim:
        return read_only(value + 0.0) if value.ndim > 1 else frozen(value.tolist())
    value = value.item() if isinstance(value, np.generic | np.ndarray) else value
    return value + 0.0 if isinstance(value, float) else value  # no negative zeros


def plain(value: Any) -> Any:
    """Dictionaries, lists and finite numbers only."""
    if is_dataclass(value):
        return {each.name: plain(getattr(value, each.name)) for each in fields(value) if not each.name.startswith("_")}
    if isinstance(value, Mapping):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, np.ndarray | np.generic):
        return plain(value.tolist())
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    return None if isinstance(value, float) and not np.isfinite(value) else value
