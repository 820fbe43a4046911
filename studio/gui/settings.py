"""The user's preferences, which belong to no workspace."""

from PySide6.QtCore import QSettings

from studio.store.locations import user_folder


def settings() -> QSettings:
    return QSettings(str(user_folder() / "settings.ini"), QSettings.Format.IniFormat)


def get_text(name: str, default: str = "") -> str:
    return str(settings().value(name, default, str))


def get_flag(name: str, default: bool = False) -> bool:
    return bool(settings().value(name, default, bool))


def get_list(name: str) -> list[str]:
    value = settings().value(name)
    # An INI file gives a list of one back as a string.
    return [str(item) for item in value] if isinstance(value, list) else [value] if value else []


def put(name: str, value: object) -> None:
    settings().setValue(name, value)
