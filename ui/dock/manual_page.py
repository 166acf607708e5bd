"""A page of the manual, from the copy that comes with the plugin."""

from __future__ import annotations

from qgis.PyQt.QtWidgets import QDialog, QTextBrowser, QVBoxLayout, QWidget

from ...core.base.languages import RESOURCES


class ManualPage(QDialog):
    def __init__(self, name: str, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("SewerPlan")
        self.resize(860, 600)
        self.text = QTextBrowser()
        self.text.setOpenLinks(False)
        self.text.setMarkdown((RESOURCES.parent / "docs" / f"{name}.md").read_text("utf-8"))
        QVBoxLayout(self).addWidget(self.text)
