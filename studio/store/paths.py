"""Which files belong to a workspace, and the rules that keep every path inside it."""

import os
import re
import unicodedata
from collections.abc import Iterator, Sequence
from pathlib import Path

from studio.formats.failures import file_error, too_large
from studio.i18n import tr
from studio.model.errors import InputError, StudioError
from studio.model.graph import GraphKind, GraphRef

# What the user has attached or trained, as against the description itself.
ATTACHED = ("texts", "model")
# The folders whose files a Change may write.
FOLDERS = ("graphs", "rules", *ATTACHED)
JOURNAL_PREFIX = ".journal-"
_LONGEST_NAME_BYTES = 200
_FORBIDDEN = re.compile(r'[\\/:*?"<>|\x00-\x1f\x7f\ud800-\udfff]')
_RESERVED = re.compile(r"(con|prn|aux|nul|conin\$|conout\$|(com|lpt)[0-9¹²³]) *(\..*)?", re.I)


def check_name(name: str) -> None:
    """Refuse a graph's or file's name unless it works on Linux, macOS and Windows alike."""
    if not name.strip():
        raise StudioError(tr("a name cannot be empty"))
    if _FORBIDDEN.search(name):
        raise StudioError(
            tr(
                '“{name}” cannot be a name: files cannot have \\ / : * ? " < > | or control '
                "characters in theirs",
                name=name.encode(errors="replace").decode(),
            )
        )
    if name != name.strip(". "):
        raise StudioError(
            tr("“{name}” cannot be a name: it starts or ends with a dot or a space", name=name)
        )
    if _RESERVED.fullmatch(name):
        raise StudioError(tr("“{name}” cannot be a name: Windows reserves it", name=name))
    if len(name.encode()) > _LONGEST_NAME_BYTES:
        raise StudioError(tr("“{name}…” cannot be a name: it is too long", name=name[:20]))


def inside(folder: Path, relative: str) -> Path:
    """`folder / relative`, unless a link or `..` leads out of the folder."""
    path = folder / relative
    if not Path(os.path.realpath(path)).is_relative_to(os.path.realpath(folder)):
        raise InputError(tr("this is a link to a place outside the workspace"), str(path))
    return path


def resource_path(folder: Path, relative: str) -> Path:
    """The path of a file that changes may write, such as `rules/korean.twol`."""
    parts = relative.split("/")
    if _is_resource(parts) and not (os.name == "nt" and _FORBIDDEN.search("".join(parts))):
        inside(folder, relative.rpartition("/")[0])
        path = inside(folder, relative)
        # Nor may a link lead to what else the folder holds, such as git's hooks.
        if _is_resource((path.parent.resolve() / path.name).relative_to(folder.resolve()).parts):
            return path
    raise StudioError(tr("“{path}” is not a file of the workspace", path=relative))


def _is_resource(parts: Sequence[str]) -> bool:
    visible = all(part and part[0] != "." and "\0" not in part for part in parts)
    return visible and len(parts) > 1 and parts[0].casefold() in FOLDERS


def plain_name(name: str) -> str:
    """A file's name as the workspace knows it: macOS decomposes Hangul, Windows shouts `.GRF`."""
    name = unicodedata.normalize("NFC", name)
    return name[:-4] + ".grf" if name[-4:].lower() == ".grf" else name


def listing(directory: Path) -> dict[str, os.DirEntry[str]]:
    """A folder's visible entries by plain name; of two with one plain name, the plain one wins."""
    try:
        with os.scandir(directory) as entries:
            found = sorted(entries, key=lambda entry: entry.name)
    except (FileNotFoundError, NotADirectoryError):
        return {}
    named: dict[str, os.DirEntry[str]] = {}
    for entry in found:
        name = plain_name(entry.name)
        if not name.startswith(".") and (name == entry.name or name not in named):
            named[name] = entry
    return named


def graph_entries(folder: Path) -> dict[GraphRef, os.DirEntry[str]]:
    return {
        GraphRef(kind, name[:-4]): entry
        for kind in GraphKind
        for name, entry in listing(inside(folder, f"graphs/{kind.value}")).items()
        if name.endswith(".grf")
    }


def graph_of(relative: str) -> GraphRef | None:
    """The graph that a workspace's file holds, if any."""
    match = re.fullmatch(rf"graphs/({'|'.join(GraphKind)})/([^/]+)\.grf", plain_name(relative))
    return GraphRef(GraphKind(match[1]), match[2]) if match else None


def read_entry(folder: Path, entry: os.DirEntry[str], limit: int) -> bytes:
    """The bytes of a listed file. Raises InputError; a pipe or a device is never opened."""
    try:
        if entry.is_symlink():
            inside(folder, entry.path)
        if not entry.is_file():
            raise InputError(tr("this is not a file"), entry.path)
        if entry.stat().st_size > limit:
            raise InputError(too_large(limit), entry.path)
        with open(entry, "rb", buffering=0) as file:  # noqa: PTH123 (a Path costs more than the read)
            return file.readall()
    except OSError as error:
        raise file_error(error, entry.path) from error


def resource_files(folder: Path, tops: tuple[str, ...] = FOLDERS) -> Iterator[tuple[str, Path]]:
    """Each file under `tops` with its plain relative name. Links that leave are passed over."""
    for top in tops:
        try:
            entries = listing(inside(folder, top))
        except InputError:
            continue
        for name, entry in entries.items():
            if entry.is_dir(follow_symlinks=False):
                for relative, path in resource_files(folder, (f"{top}/{entry.name}",)):
                    yield plain_name(relative), path
            elif entry.is_file() and Path(entry).resolve().is_relative_to(folder.resolve()):
                yield f"{top}/{name}", Path(entry)


def journals(folder: Path) -> list[Path]:
    """The folders of changes that are being written, or that a crash interrupted."""
    return sorted(folder.glob(JOURNAL_PREFIX + "*"))
