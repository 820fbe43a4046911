"""Where the starter and the user's own files are."""

import os
from pathlib import Path

DATABASE = "resources.db"
_APPLICATION = "eojeol-studio"


def user_folder() -> Path:
    """Holds the default workspace, settings and logs. The variable EOJEOL_HOME moves it."""
    if home := os.environ.get("EOJEOL_HOME"):
        return Path(home).expanduser().absolute()
    import platformdirs

    return platformdirs.user_data_path(_APPLICATION, appauthor=False)


def default_workspace() -> Path:
    """The workspace of commands without `-w`. It need not exist yet."""
    return user_folder() / "workspace"


def starter_folder() -> Path:
    """The Korean starter: the copy that an installed package ships, else the checkout's root."""
    package = Path(__file__).resolve().parents[1]
    return package / "starter" if (package / "starter").is_dir() else package.parent


def is_workspace(folder: Path) -> bool:
    return (folder / DATABASE).is_file()
