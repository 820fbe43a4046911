"""Why a file cannot be read or written, in words that users know and in their language."""

import errno

from studio.i18n import later, tr
from studio.model.errors import InputError

_FULL = later("the disk is full; free some space and try again")
_PROTECTED = later("this is read-only, protected or open in another program")
_CAUSES = {
    errno.ENOENT: later("there is no such file or folder"),
    errno.EISDIR: later("this is a folder, not a file"),
    errno.ENOTDIR: later("a part of this path is a file, not a folder"),
    errno.ENAMETOOLONG: later("the name is too long"),
    errno.ELOOP: later("this link leads back to itself"),
    errno.EIO: later("the disk cannot be reached, or is damaged"),
    **dict.fromkeys((errno.EACCES, errno.EPERM, errno.EROFS), _PROTECTED),
    **dict.fromkeys((errno.ENOSPC, errno.EDQUOT, errno.EFBIG), _FULL),
}


def system_cause(error: OSError) -> str:
    known = _CAUSES.get(error.errno or 0)
    return tr(known) if known else error.strerror or str(error)


def file_error(error: OSError, path: object = None) -> InputError:
    """Without `path`, the place is the one that the system names."""
    return InputError(system_cause(error), str(path or error.filename2 or error.filename or ""))


def too_large(limit: int) -> str:
    size = f"{limit >> 20:,} MB" if limit >> 20 else f"{limit / 1024:g} KB"
    return tr("the file is larger than the limit of {size}", size=size)
