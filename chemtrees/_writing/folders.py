"""Write structures to one file, or to a folder that gets a file for each."""

import os
import re
import shutil
import unicodedata
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from chemtrees._errors import ChemtreesError
from chemtrees._notes import warn_of
from chemtrees._progress import with_progress
from chemtrees._writing import destination
from chemtrees._writing.formats import FORMATS, Style, require_format_holds, written
from chemtrees._writing.structures import Structure

MAX_FILES = 100_000

_LONGEST_NAME = 100  # bytes; a whole path on Windows has only 260 characters
_END_KEPT = 20  # characters; a member's order and the mark stand last in its name
_FORBIDDEN_ON_WINDOWS = re.compile(r'[<>:"/\\|?*]')
_DEVICE_ON_WINDOWS = re.compile(r"(?i)(CON|PRN|AUX|NUL|CONIN\$|CONOUT\$|(COM|LPT)[0-9¹²³]) *(\.|$)")


def structure_format(path: str | None, chosen: str | None, any_text_file: bool = False) -> str:
    """The format that was asked for. By default a folder gets molfiles, and a file follows its extension."""
    if destination.is_folder(path):
        return destination.choose_format(str(Path(path or "", "structure")), chosen, FORMATS, "mol")
    is_a_new_file = path not in (None, "-") and not os.path.lexists(path or "")
    if is_a_new_file and chosen is None and not Path(path or "").suffix:
        advice = f"for a folder with one molfile for each structure, write {path}/"
        warn_of("extension", f"{path} has no extension, so it is one file of SMILES; {advice}", "file")
    return destination.choose_format(path, chosen, FORMATS, "smi", any_text_file)


def require_writable_sizes(
    path: str | None, format_name: str, style: Style, count: int, atoms: int, largest: int
) -> None:
    """Refuse, before anything is built, `count` structures that cannot be written there."""
    if not destination.is_folder(path):
        require_format_holds(format_name, style, count, atoms, largest)
        return
    _limit_file_count(count)
    require_format_holds(format_name, style, 1, largest, largest)
    if style.columns is not None:
        raise ChemtreesError("each file in a folder has one structure, so --columns does not apply")


def _limit_file_count(count: int) -> None:
    if count > MAX_FILES:
        raise ChemtreesError(
            f"more structures than the limit of {MAX_FILES:,} for a folder; use one sdf file"
        )


def write_structures(
    structures: Iterable[Structure], path: str | None, format_name: str, style: Style
) -> None:
    """Write to a file or a folder. None is standard output."""
    if path is None or not destination.is_folder(path):
        destination.write(written(structures, format_name, style), path)
        return
    require_writable_sizes(path, format_name, style, 0, 0, 0)
    taken: set[str] = set()
    with _filling(Path(path)) as scratch:
        for number, structure in enumerate(with_progress(structures, "files"), start=1):
            _limit_file_count(number)
            if style.names:
                structure = structure.with_iupac_name()
            title = safe_file_name(structure.file_title or structure.name)
            name = _unused(title or f"structure-{number}", number, taken)
            chunks = written([structure], format_name, style._replace(names=False, groups=None))
            destination.write(chunks, str(scratch / f"{name}.{format_name}"))
        if not taken:
            raise ChemtreesError(f"there is no structure to write to {path}")


def safe_file_name(title: str) -> str:
    """A name that Windows, macOS and Linux all accept, and that leads to no other folder.

    A name that loses what tells it from another gets a mark of its own, as these two, trans and cis, do:

    >>> [safe_file_name(title) for title in ("*CC*-3", "NUL", "C/C=C/C", "C/C=C\\\\C")]
    ['_CC_-3', '_NUL', 'C_C=C_C~8c721e42', 'C_C=C_C~88603477']
    """
    name = "".join(character if character.isprintable() else "_" for character in title.strip())
    is_cut = len(name.encode()) > _LONGEST_NAME
    if is_cut or "/" in name or "\\" in name:
        name += f"~{zlib.crc32(name.encode()):08x}"
    name = _FORBIDDEN_ON_WINDOWS.sub("_", name)
    name = re.sub(r"^[-.]", "_", name)  # a dot would hide the file, and a hyphen would look like an option
    if _DEVICE_ON_WINDOWS.match(name):
        name = f"_{name}"
    if is_cut:
        end = name[-_END_KEPT:]
        start = name.encode()[: _LONGEST_NAME - len(end.encode()) - 1].decode(errors="ignore")
        name = f"{start}~{end}"
    return name


def _unused(name: str, number: int, taken: set[str]) -> str:
    """The name, with the structure's number after it if it is taken. Windows and macOS ignore letter case."""
    while (key := unicodedata.normalize("NFD", name).upper()) in taken:
        name += f"_{number}"
    taken.add(key)
    return name


@contextmanager
def _filling(folder: Path) -> Iterator[Path]:
    """A scratch folder, whose files move into `folder` only when all of them are written."""
    destination.require_folder(str(folder))
    new_folders = [each for each in (folder, *folder.parents) if not each.exists()]
    scratch = folder / f".chemtrees-{os.urandom(6).hex()}.part"
    try:
        scratch.mkdir(parents=True)
    except OSError as error:
        raise ChemtreesError(f"cannot write to {folder}: {error.strerror}") from None
    try:
        yield scratch
        names = [file.name for file in scratch.iterdir()]
        for name in names:
            destination.require_replaceable(str(folder / name))
        _move_all_or_none(names, scratch, folder)
    finally:
        shutil.rmtree(scratch, ignore_errors=True)
        for each in new_folders:
            with suppress(OSError):  # only a folder that is empty, after an error, is removed
                each.rmdir()


def _move_all_or_none(names: list[str], scratch: Path, folder: Path) -> None:
    """The old files wait in a folder of their own. After an error or Ctrl-C they are put back."""
    old = scratch.with_suffix(".old")
    old.mkdir()
    try:
        for name in names:
            if os.path.lexists(folder / name):
                (folder / name).replace(old / name)
            (scratch / name).replace(folder / name)
    except BaseException:
        for name in names:
            if os.path.lexists(old / name):
                (old / name).replace(folder / name)
            elif not (scratch / name).exists():
                (folder / name).unlink()
        old.rmdir()
        raise
    shutil.rmtree(old)
