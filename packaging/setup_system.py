"""The launcher's second step: the libraries that Qt needs on Linux, and a Hangul font."""

import ctypes
import os
import platform
import shutil
import subprocess
import sys

# What Qt's wheel and its X11 plugin link to without shipping it, and Debian's package for each.
LIBRARIES = {
    "libEGL.so.1": "libegl1",
    "libGL.so.1": "libgl1",
    "libX11-xcb.so.1": "libx11-xcb1",
    "libX11.so.6": "libx11-6",
    "libdbus-1.so.3": "libdbus-1-3",
    "libfontconfig.so.1": "libfontconfig1",
    "libfreetype.so.6": "libfreetype6",
    "libglib-2.0.so.0": "libglib2.0-0",
    "libxcb-cursor.so.0": "libxcb-cursor0",
    "libxcb-icccm.so.4": "libxcb-icccm4",
    "libxcb-image.so.0": "libxcb-image0",
    "libxcb-keysyms.so.1": "libxcb-keysyms1",
    "libxcb-randr.so.0": "libxcb-randr0",
    "libxcb-render-util.so.0": "libxcb-render-util0",
    "libxcb-render.so.0": "libxcb-render0",
    "libxcb-shape.so.0": "libxcb-shape0",
    "libxcb-shm.so.0": "libxcb-shm0",
    "libxcb-sync.so.1": "libxcb-sync1",
    "libxcb-util.so.1": "libxcb-util1",
    "libxcb-xfixes.so.0": "libxcb-xfixes0",
    "libxcb-xkb.so.1": "libxcb-xkb1",
    "libxkbcommon-x11.so.0": "libxkbcommon-x11-0",
    "libxkbcommon.so.0": "libxkbcommon0",
    # These three are for the Graphviz in pygraphviz's wheel.
    "libXext.so.6": "libxext6",
    "libXrender.so.1": "libxrender1",
    "libexpat.so.1": "libexpat1",
}
FONT = "a Hangul font, such as Noto Sans CJK"


def say(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def provide_qt_needs() -> bool:
    """Install or name what is missing. True if nothing is, in the end."""
    if platform.system() != "Linux" or not (lacking := missing()):
        return True
    packages = " ".join(lacking.values()).split()
    if apt_install(packages, "Qt and Hangul text") and not (lacking := missing()):
        return True
    say("The app needs these, which your system's package manager can install:")
    for name in lacking:
        say(f"  {name}")
    return False


def missing() -> dict[str, str]:
    """What the system lacks, with Debian's packages for it."""
    lacking = {name: package for name, package in LIBRARIES.items() if not _loads(name)}
    if not _has_hangul_font():
        lacking[FONT] = "fontconfig fonts-noto-cjk"
    return lacking


def apt_install(packages: list[str], purpose: str) -> bool:
    """On Debian and Ubuntu, install the packages, asking first unless this is root."""
    if not _is_debian():
        return False
    prefix = ["env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "-qq"]
    say(f"These system packages are needed for {purpose}: {' '.join(packages)}")
    if os.geteuid() != 0:
        if not (shutil.which("sudo") and _agreed("Install them with sudo? [Y/n] ")):
            say(f"To install them yourself: sudo apt-get install {' '.join(packages)}")
            return False
        prefix.insert(0, "sudo")

    def apt(*words: str) -> bool:
        return not subprocess.call([*prefix, *words], stdin=subprocess.DEVNULL, stdout=sys.stderr)

    # One unreachable source fails the update without making the others useless.
    apt("update")
    return apt("install", "-y", "--no-install-recommends", *packages)


def _is_debian() -> bool:
    # Other systems may have an apt-get that is not Debian's.
    try:
        release = platform.freedesktop_os_release()
    except OSError:
        return False
    family = f"{release.get('ID', '')} {release.get('ID_LIKE', '')}".split()
    return bool({"debian", "ubuntu"} & set(family) and shutil.which("apt-get"))


def _agreed(question: str) -> bool:
    if not sys.stdin.isatty():
        return False
    print(question, end="", file=sys.stderr, flush=True)
    answer = sys.stdin.readline()
    return bool(answer) and answer.strip().lower() in ("", "y", "yes")


def _loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


def _has_hangul_font() -> bool:
    if not shutil.which("fc-list"):
        return False
    listed = subprocess.run(["fc-list", ":lang=ko"], stdin=subprocess.DEVNULL, capture_output=True)
    return bool(listed.stdout.strip())
