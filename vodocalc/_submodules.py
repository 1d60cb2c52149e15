"""Lets `import vodocalc` reach every module without loading any until it is named."""

import importlib
import importlib.util
import pkgutil
import sys
from types import ModuleType
from typing import Any


class _Package(ModuleType):
    def __setattr__(self, name: str, value: Any) -> None:
        # An import binds each folder to its parent, so no folder need ask to be loaded lazily.
        super().__setattr__(name, value)
        if f"{self.__name__}.{name}" in sys.modules and hasattr(value, "__path__"):
            load_on_first_use(value.__name__)


def load_on_first_use(package: str, **homes: str) -> None:
    """Give a package and its folders the `__getattr__` and `__dir__` that reach their modules.

    `homes` gives the module that defines each further name of the package.
    """
    module = sys.modules[package]

    def find(name: str) -> Any:
        if name in homes:
            return getattr(importlib.import_module(f"{package}.{homes[name]}"), name)
        public = name.isidentifier() and not name.startswith("__")
        if not public or not importlib.util.find_spec(f"{package}.{name}"):
            raise AttributeError(f"module {package!r} has no attribute {name!r}")
        return importlib.import_module(f"{package}.{name}")

    def names() -> list[str]:
        inside = (each.name for each in pkgutil.iter_modules(module.__path__))
        return sorted(
            {*vars(module), *homes, *(name for name in inside if not name.startswith("_"))}
        )

    vars(module).update(__getattr__=find, __dir__=names)
    module.__class__ = _Package
