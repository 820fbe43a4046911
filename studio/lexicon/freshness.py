"""Whether the compiled lexicon matches the resources."""

from pathlib import Path

from studio.lexicon.files import LexiconFiles, NotBuilt
from studio.store.stamp import fingerprint


def is_up_to_date(workspace: Path, files: LexiconFiles | None = None) -> bool:
    """False also for a lexicon that is missing or damaged. Pass `files` if they are open."""
    try:
        return (files or LexiconFiles(workspace)).manifest.fingerprint == fingerprint(workspace)
    except NotBuilt:
        return False
