"""Writing a folder of results so that an interruption leaves the previous ones whole."""

import os
import shutil
import tempfile
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from exgen.errors import InputError

_PREFIX = ".exgen-staging-"
_ABANDONED_SECONDS = 3600


@contextmanager
def staged(folder: Path, stale: Iterable[str] = ()) -> Iterator[Path]:
    """A folder to write in.

    Its entries then replace their namesakes, those in `stale` go, and nothing else is touched.
    """
    created = not folder.exists()
    try:
        folder.mkdir(parents=True, exist_ok=True)
        _sweep(folder)
        scratch = Path(tempfile.mkdtemp(prefix=_PREFIX, dir=folder))
    except OSError as error:
        raise InputError(f"cannot be written ({error.strerror})", "Choose another folder.", str(folder)) from None
    try:
        new, old = scratch / "new", scratch / "old"
        new.mkdir()
        old.mkdir()
        yield new
        _swap(folder, new, old, sorted({*stale, *os.listdir(new)}))
    except OSError as error:
        raise InputError(
            f"cannot be written ({error.strerror})",
            "Close any program that has its files open, or free some space.",
            str(folder),
        ) from None
    finally:
        shutil.rmtree(scratch, ignore_errors=True)
        if created:
            with suppress(OSError):
                folder.rmdir()


def _sweep(folder: Path) -> None:
    """Remove what a killed run left, unless it holds the only copy of earlier results."""
    for scratch in folder.glob(f"{_PREFIX}*"):
        with suppress(OSError):
            if time.time() - scratch.stat().st_mtime > _ABANDONED_SECONDS and not any((scratch / "old").iterdir()):
                shutil.rmtree(scratch)


def _swap(folder: Path, new: Path, old: Path, names: list[str]) -> None:
    moves = [(folder / name, old / name) for name in names if os.path.lexists(folder / name)]
    moves += [(new / name, folder / name) for name in names if (new / name).exists()]
    try:
        for source, target in moves:
            source.rename(target)
    except BaseException:
        for source, target in reversed(moves):
            if os.path.lexists(target) and not os.path.lexists(source):
                target.rename(source)
        raise
