"""Colours for the tokens of a rule file."""

from PySide6.QtGui import QColor, QFont, QSyntaxHighlighter, QTextCharFormat, QTextDocument

from studio.formats.twol_tokens import Kind, line_tokens
from studio.gui import theme


def utf16_length(text: str) -> int:
    """Qt counts positions in these units."""
    return len(text.encode("utf-16-le", "surrogatepass")) // 2


class Highlighter(QSyntaxHighlighter):
    def __init__(self, document: QTextDocument) -> None:
        super().__init__(document)
        theme.notifier().changed.connect(self.rehighlight)

    def highlightBlock(self, text: str) -> None:
        colors = theme.colors()
        styles = {
            Kind.COMMENT: _style(colors.muted),
            Kind.TITLE: _style(colors.success, bold=True),
            Kind.SECTION: _style(colors.accent, bold=True),
            Kind.OPERATOR: _style(colors.kind("predicate"), bold=True),
            Kind.PATTERN: _style(colors.warning),
            Kind.STRAY: _style(colors.error),
        }
        column = start = 0
        for token in line_tokens(text):
            start += utf16_length(text[column : token.place.column])
            column = token.place.column
            style = styles.get(token.kind)
            if token.is_mark("_", "except"):
                style = styles[Kind.OPERATOR]
            elif token.kind == Kind.TERM and ":" in token.text:
                style = _style(colors.accent)
            if style:
                self.setFormat(start, utf16_length(token.text), style)


def _style(color: QColor, bold: bool = False) -> QTextCharFormat:
    style = QTextCharFormat()
    style.setForeground(color)
    if bold:
        style.setFontWeight(QFont.Weight.Bold)
    return style
