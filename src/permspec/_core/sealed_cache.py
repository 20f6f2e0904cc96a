"""Numba's cache on disk, with a checksum. Damaged machine code would crash or hang once loaded."""

import hashlib
import os
from contextlib import suppress
from glob import escape, glob
from pathlib import Path
from typing import Any

from numba.core.caching import FunctionCache


class SealedCache(FunctionCache):  # type: ignore[misc]
    """The files of one function. If they do not match their seal, they are removed."""

    def __init__(self, function: Any) -> None:
        super().__init__(function)
        self._pattern = os.path.join(escape(self.cache_path), f"*.{function.__qualname__}-*.nb[ci]")
        self._seal = Path(self.cache_path, f"{function.__qualname__}.seal")

    def load_overload(self, *arguments: Any) -> Any:
        if self.is_sound():
            return super().load_overload(*arguments)
        self.remove()
        return None

    def save_overload(self, *arguments: Any) -> None:
        super().save_overload(*arguments)
        self._seal.write_bytes(self._checksum())

    def is_sound(self) -> bool:
        """Whether there are files, and they are as they were saved."""
        with suppress(OSError):
            return bool(glob(self._pattern)) and self._seal.read_bytes() == self._checksum()
        return False

    def remove(self) -> None:
        """Remove what can be. If anything is left, leave the cache alone from now on."""
        for path in glob(self._pattern):
            with suppress(OSError):
                os.remove(path)
        if glob(self._pattern):
            self.disable()

    def _checksum(self) -> bytes:
        files = (Path(path).read_bytes() for path in sorted(glob(self._pattern)))
        return hashlib.sha256(b"".join(files)).hexdigest().encode()
