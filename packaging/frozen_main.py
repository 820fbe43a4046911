"""Where the stand-alone bundle starts."""

import multiprocessing
import os
import sys
from pathlib import Path

from studio.cli import main

if __name__ == "__main__":
    # `annotate --jobs` starts this same program as its workers.
    multiprocessing.freeze_support()
    # A Windows program without a console has no standard streams.
    for name in ("stdout", "stderr"):
        if getattr(sys, name) is None:
            setattr(sys, name, Path(os.devnull).open("w", encoding="utf-8"))  # noqa: SIM115
    sys.exit(main())
