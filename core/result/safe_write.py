"""Outputs appear whole or not at all, and replace nothing unless asked to."""

from __future__ import annotations

import os
import re
import secrets
import shutil
import sqlite3
import stat
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path

from ..base.errors import InputError, refusal
from ..base.text import tr

RETRY_SECONDS = (0.05, 0.1, 0.2, 0.4, 0.8, 1.6)
ABANDONED_AFTER = 86_400
"""Seconds. An older scratch folder is that of a run that was killed."""


def _exists(path: Path) -> InputError:
    return refusal(str(path), tr("It exists already."), tr("Choose another name, or ask to overwrite it."))


def check_output(path: Path, overwrite: bool, inputs: Sequence[str] = ()) -> None:
    """Refuse an output that cannot be written, before the work and not after it."""
    _check_target(path, overwrite, inputs)
    folder = next(parent for parent in (*path.parents, Path()) if os.path.exists(parent))
    try:  # Only trying tells: os.access does not see Windows' access lists.
        probe = _new_folder(folder)
    except OSError:
        raise refusal(str(path), tr("Its folder cannot be written to."), tr("Choose another folder.")) from None
    with suppress(OSError):
        _patiently(probe.rmdir)


def _check_target(path: Path, overwrite: bool, inputs: Sequence[str] = ()) -> None:
    if os.path.isdir(path):
        raise refusal(str(path), tr("It is a folder."), tr("Give a file name."))
    if os.path.exists(path):
        if any(os.path.exists(file) and path.samefile(file) for file in inputs):
            raise refusal(str(path), tr("It is one of the inputs."), tr("Choose another name."))
        if not overwrite:
            raise _exists(path)
        if not path.stat().st_mode & stat.S_IWUSR:
            raise refusal(str(path), tr("It is read-only."), tr("Choose another name, or make it writable."))
    # SQLite would play an open file's journal into the new one.
    if any(os.path.exists(f"{path}{suffix}") for suffix in ("-wal", "-journal")):
        remedy = tr("Remove its layers from QGIS, or choose another name.")
        raise refusal(str(path), tr("It is open in QGIS or another program."), remedy)


def _new_folder(parent: Path) -> Path:
    """Make a scratch folder with its parent's access list, which what is written in it keeps.

    On Windows, tempfile's folders are private to their owner, and it tries without end where writing is denied.
    """
    for left in parent.glob(f".sewerplan-{'[0-9a-f]' * 8}"):
        with suppress(OSError):
            if time.time() - left.stat().st_mtime > ABANDONED_AFTER:
                shutil.rmtree(left)
    folder = parent / f".sewerplan-{secrets.token_hex(4)}"
    folder.mkdir()
    return folder


def _patiently(action: Callable[..., object], *paths: Path) -> None:
    """Run a file action, retrying while it is denied.

    On Windows, a virus scanner or an indexer holds a new file for a moment.
    """
    for seconds in RETRY_SECONDS:
        with suppress(PermissionError):
            action(*paths)
            return
        time.sleep(seconds)
    action(*paths)


@contextmanager
def _workspace(target: Path, folder: Path) -> Iterator[Path]:
    scratch = None
    try:
        folder.mkdir(parents=True, exist_ok=True)
        scratch = _new_folder(folder)
        yield scratch
    except (OSError, sqlite3.OperationalError) as error:
        cause = tr("It could not be written ({why}).", why=getattr(error, "strerror", None) or str(error))
        remedy = tr("Free some space, close it in other programs, or choose another folder. Nothing was changed.")
        raise refusal(str(target), cause, remedy) from error
    finally:
        if scratch:
            shutil.rmtree(scratch, ignore_errors=True)


def _flush(path: Path) -> None:
    with path.open("rb+") as file:
        os.fsync(file.fileno())


@contextmanager
def new_file(path: Path, overwrite: bool, inputs: Sequence[str] = ()) -> Iterator[Path]:
    """Give a path to write to, which becomes `path` if all goes well."""
    check_output(path, overwrite, inputs)
    with _workspace(path, path.parent) as scratch:
        yield scratch / path.name
        _patiently(_flush, scratch / path.name)
        _check_target(path, overwrite)
        _patiently(os.replace, scratch / path.name, path)


@contextmanager
def new_files(folder: Path, overwrite: bool, inputs: Sequence[str], outdated: Iterable[str]) -> Iterator[Path]:
    """Give a folder to write to, whose files all move into `folder` if all goes well.

    To overwrite is also to remove the `outdated` files. Any others there are left alone.
    """
    with _workspace(folder, folder if folder.is_dir() else folder.parent) as scratch:
        fresh, former = scratch / "new", scratch / "old"
        fresh.mkdir()
        former.mkdir()
        yield fresh
        written = sorted(path.name for path in fresh.iterdir())
        names = sorted({*written, *(name for name in outdated if overwrite and (folder / name).is_file())})
        for name in written:
            _patiently(_flush, fresh / name)
        for name in names:
            _check_target(folder / name, overwrite, inputs)
        if not folder.exists():
            _patiently(os.replace, fresh, folder)
            return
        try:
            for name in names:
                if (folder / name).exists():
                    _patiently(os.replace, folder / name, former / name)
                if name in written:
                    _patiently(os.replace, fresh / name, folder / name)
        except BaseException:
            for name in names:
                if (former / name).exists():
                    _patiently(os.replace, former / name, folder / name)
                elif name in written and not (fresh / name).exists():
                    _patiently(os.unlink, folder / name)
            raise


def unused_path(folder: Path, name: str, suffix: str = ".gpkg") -> Path:
    stem = re.sub(r"[^\w-]+", "_", name).strip("_")[:80] or "result"
    paths = (folder / f"{stem}{f'_{number}' * (number > 1)}{suffix}" for number in count(1))
    return next(path for path in paths if not os.path.exists(path))
