"""Line icons, drawn on a grid of 16 in a grey that suits both themes."""

from functools import cache

from PySide6.QtGui import QIcon, QPixmap

SIZE = 16
_GREY = "#7f8999"
_RING = "M8 1.75a6.25 6.25 0 1 0 0 12.5a6.25 6.25 0 1 0 0-12.5"
_LENS = "M7 2.5a4.5 4.5 0 1 0 0 9a4.5 4.5 0 1 0 0-9M10.4 10.4L14 14"
_PATHS = {
    "add": "M8 3v10M3 8h10",
    "back": "M10 3L5 8l5 5",
    "chart": "M2.5 2.5v11h11M6 11V8M9 11V4.5M12 11V6.5",
    "check": "M3 8.5l3.5 3.5L13 4.5",
    "close": "M4.5 4.5l7 7M11.5 4.5l-7 7",
    "cut": "M5 2l5.5 9M11 2l-5.5 9M4.3 10.5a1.8 1.8 0 1 0 .01 0M11.7 10.5a1.8 1.8 0 1 0 .01 0",
    "delete": "M3 4.5h10M6.5 4.5v-2h3v2M4.5 4.5l.5 9h6l.5-9",
    "down": "M4.5 6.5L8 10l3.5-3.5",
    "edit": "M2.5 13.5l.8-3.3 7.7-7.7 2.5 2.5-7.7 7.7z",
    "error": _RING + "M6 6l4 4M10 6l-4 4",
    "export": "M8 10V2.5M5 5.5l3-3 3 3M3 10v3.5h10V10",
    "fit": "M2.5 6V2.5H6M10 2.5h3.5V6M13.5 10v3.5H10M6 13.5H2.5V10",
    "folder": "M2 3.5h4l1.5 2H14v7.5H2z",
    "forward": "M6 3l5 5-5 5",
    "graph": "M1.5 6.5h4v3h-4zM10.5 2.5h4v3h-4zM10.5 10.5h4v3h-4zM5.5 8l5-4M5.5 8l5 4",
    "help": _RING + "M6.2 6.3a1.8 1.8 0 1 1 1.8 1.9v.8M8 11.2v.1",
    "home": "M2 8l6-5.5L14 8M4 6.5v7h8v-7",
    "import": "M8 2.5V10M5 7l3 3 3-3M3 10v3.5h10V10",
    "list": "M6 4h7.5M6 8h7.5M6 12h7.5M2.8 4h.1M2.8 8h.1M2.8 12h.1",
    "options": "M2.5 5h11M2.5 11h11M6 3v4M10 9v4",
    "rebuild": "M13.3 9a5.4 5.4 0 1 1-1.3-4.7l1.3 1.4M13.5 2.2v3.7H9.8",
    "redo": "M10.5 3l3 3-3 3M13.5 6H6a3.5 3.5 0 0 0 0 7h3",
    "search": _LENS,
    "table": "M2 3h12v10H2zM2 6.5h12M6.5 3v10",
    "tag": "M2.5 2.5H8L13.8 8.3 8.3 13.8 2.5 8zM5.5 5.5h.1",
    "text": "M3.5 2h6l3 3v9h-9zM6 8h4M6 11h4",
    "undo": "M5.5 3l-3 3 3 3M2.5 6H10a3.5 3.5 0 0 1 0 7H7",
    "warning": "M8 2.2l6.3 11.3H1.7zM8 6.5v3M8 11.5v.1",
    "zoom_in": _LENS + "M5 7h4M7 5v4",
    "zoom_out": _LENS + "M5 7h4",
}
NAMES = tuple(_PATHS)


@cache
def icon(name: str, color: str = "", width: int = SIZE) -> QIcon:
    """One of NAMES, sharp at any usual screen scale. A greater `width` adds room on the right."""
    result, color = QIcon(), color or _GREY
    for scale in (1, 2, 3):
        pixmap = _drawn(name, color, width, scale, 1.0)
        result.addPixmap(pixmap)
        result.addPixmap(pixmap, QIcon.Mode.Selected)
        # Qt would lighten it, which on a dark ground looks no less enabled.
        result.addPixmap(_drawn(name, color, width, scale, 0.35), QIcon.Mode.Disabled)
    return result


def _drawn(name: str, color: str, width: int, scale: int, opacity: float) -> QPixmap:
    svg = (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {SIZE}" '
        f'width="{width * scale}" height="{SIZE * scale}">'
        f'<path d="{_PATHS[name]}" fill="none" stroke="{color}" opacity="{opacity}" '
        'stroke-width="1.4" stroke-linecap="round" stroke-linejoin="round"/></svg>'
    )
    pixmap = QPixmap()
    pixmap.loadFromData(svg.encode())
    return pixmap
