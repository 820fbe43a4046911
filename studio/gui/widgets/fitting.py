"""Widgets that stay legible where there is too little room for them."""

from PySide6.QtCore import QEvent, QSize, Qt
from PySide6.QtGui import QHelpEvent, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QHBoxLayout, QLabel, QSizePolicy, QToolButton, QToolTip, QWidget

from studio.gui.widgets.plain import tooltip

_STYLE = Qt.ToolButtonStyle


class OneLine(QLabel):
    """Plain text that takes what width there is. Cut short, it ends in … and has a tooltip."""

    def __init__(self, tone: str = "muted") -> None:
        super().__init__()
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setProperty("tone", tone)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)

    def shown_text(self) -> str:
        width = self.contentsRect().width()
        return self.fontMetrics().elidedText(self.text(), Qt.TextElideMode.ElideRight, width)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.drawText(self.contentsRect(), self.alignment(), self.shown_text())

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ToolTip and isinstance(event, QHelpEvent):
            whole = self.text() if self.shown_text() != self.text() else ""
            QToolTip.showText(event.globalPos(), tooltip(whole), self)
            return True
        return super().event(event)


class ButtonRow(QWidget):
    """Fill `row`. Short of room, its labelled buttons show only their icons, the last first."""

    def __init__(self) -> None:
        super().__init__()
        self.row = QHBoxLayout(self)
        self.row.setContentsMargins(0, 0, 0, 0)
        self.row.setSpacing(4)
        self.row.setSizeConstraint(QHBoxLayout.SizeConstraint.SetNoConstraint)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)
        self._fitted: object = None

    def minimumSizeHint(self) -> QSize:
        spare = sum(each.sizeHint().width() - _bare_width(each) for each in self._labelled())
        return QSize(self._needed() - spare, super().minimumSizeHint().height())

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit()

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.LayoutRequest:
            self._fit()
        return super().event(event)

    def _widgets(self) -> list[QWidget]:
        items = filter(None, map(self.row.itemAt, range(self.row.count())))
        return [each for item in items if (each := item.widget()) and not each.isHidden()]

    def _labelled(self) -> list[QToolButton]:
        return [w for w in self._widgets() if isinstance(w, QToolButton) and w.property("labelled")]

    def _needed(self) -> int:
        widths = [each.minimumWidth() or each.sizeHint().width() for each in self._widgets()]
        return sum(widths) + self.row.spacing() * len(widths)

    def _fit(self) -> None:
        buttons = self._labelled()
        # Restyling a button asks for a layout again.
        if self._fitted == (state := (self.width(), self.font(), [b.text() for b in buttons])):
            return
        self._fitted = state
        for each in buttons:
            each.setToolButtonStyle(_STYLE.ToolButtonTextBesideIcon)
        for each in reversed(buttons):
            if self._needed() > self.contentsRect().width():
                each.setToolButtonStyle(_STYLE.ToolButtonIconOnly)
                each.setToolTip(each.toolTip() or tooltip(each.text().replace("&&", "&")))


def _bare_width(button: QToolButton) -> int:
    return min(button.sizeHint().width(), button.iconSize().width() + 16)
