"""Translation of the messages that users read. English text is the key."""

from functools import cache

LANGUAGES = {"en": "English", "ko": "한국어"}
_language = "en"


def set_language(code: str) -> None:
    """Choose the language of later messages; one we don't have means English."""
    global _language
    _language = code if code in LANGUAGES else "en"


def language() -> str:
    return _language


def tr(text: str, /, **values: object) -> str:
    """Translate `text` and fill its `{fields}`."""
    if _language != "en":
        text = catalogue(_language).get(text, text)
    return text.format(**values) if values else text


def later(text: str) -> str:
    """Mark a literal for the catalogues when `tr` gets it through a variable."""
    return text


@cache
def catalogue(code: str) -> dict[str, str]:
    """All translations into one language, which has a folder with a JSON file for each area."""
    import json
    from pathlib import Path

    texts: dict[str, str] = {}
    for path in sorted(Path(__file__).with_name(code).glob("*.json")):
        texts.update(json.loads(path.read_text(encoding="utf-8")))
    return texts
