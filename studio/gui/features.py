"""What the window is made of, in the order in which it lands in the menus."""

from studio.gui.annotation import install as annotation
from studio.gui.graphs import install as graphs
from studio.gui.ranking import install as ranking
from studio.gui.review import install as review
from studio.gui.rules import install as rules
from studio.gui.shell import install as shell
from studio.gui.tables import install as tables
from studio.gui.window import MainWindow


def install_features(window: MainWindow) -> None:
    for package in (annotation, shell, graphs, tables, review, ranking, rules):
        package.install(window)
