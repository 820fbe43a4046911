"""Open the app."""

import argparse


def configure(parser: argparse.ArgumentParser) -> None:
    """The command has no arguments of its own."""


def run(args: argparse.Namespace) -> int:
    from studio.gui.app import main

    return main(args.workspace)
