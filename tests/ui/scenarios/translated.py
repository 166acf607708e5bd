"""No English is left in a translated dock, and it fits a small screen."""

import re
from pathlib import Path

from qgis.PyQt.QtWidgets import QAbstractButton, QComboBox, QGroupBox, QLabel, QTableWidget, QTabWidget, QWidget

from sewerplan.core.base.languages import language_of
from sewerplan.core.settings.parameters import DECLARED

ENGLISH = re.compile(r"\b(the|and|of|with|from|assumed|year|price|value|meaning|PE)\b")
NAMES = re.compile(r"Flows and Loads|[Pp]lus-value|^/.*|\bPE\d+|\bPE-HD")


def texts_in(parent):
    for widget in parent.findChildren(QWidget):
        yield from (widget.toolTip(), getattr(widget, "placeholderText", str)(), getattr(widget, "suffix", str)())
        if isinstance(widget, (QLabel, QAbstractButton)):
            yield widget.text()
        elif isinstance(widget, QGroupBox):
            yield widget.title()
        elif isinstance(widget, QTabWidget):
            yield from map(widget.tabText, range(widget.count()))
        elif isinstance(widget, QComboBox) and type(widget).__name__ != "QgsFieldComboBox":
            yield from map(widget.itemText, range(widget.count()))
        elif isinstance(widget, QTableWidget):
            for column in (each for each in range(widget.columnCount()) if not widget.isColumnHidden(each)):
                items = [
                    widget.horizontalHeaderItem(column),
                    *(widget.item(row, column) for row in range(widget.rowCount())),
                ]
                yield from (item.text() for item in items if item)


def main(desktop, folder, code):
    desktop.sample("gravity")
    desktop.run()
    dock, texts = desktop.dock, {layer.name() for layer in desktop.project.mapLayers().values()}

    def read(dialog):
        texts.update(texts_in(dialog))
        dialog.reject()

    for button in dock.setup.table_buttons.values():
        desktop.answer(read)
        desktop.press(button)
    desktop.answer(read)
    dock.results.export_asked.emit("docx")
    texts.update(texts_in(dock))
    messages = language_of(code).messages
    untranslated = {english for english, own in messages.items() if own != english} - set(messages.values())
    untranslated -= {"English", *DECLARED}  # A language has its own name, and a tip gives a setting's for scripts.
    left = {text for text in texts if text in untranslated or ENGLISH.search(NAMES.sub("", text))}
    assert len(texts) > 600 and not left, left
    assert dock.minimumSizeHint().width() < 450
    Path(folder, "finished").touch()
