"""The few questions before a document is written."""

from __future__ import annotations

import datetime
from typing import Any

from qgis.core import QgsProject
from qgis.PyQt.QtWidgets import QCheckBox, QDialog, QFormLayout, QLineEdit, QWidget

from ...core.base.languages import LANGUAGES
from ...core.base.text import tr
from ...core.exports.request import TITLE_LABELS, Titles
from ...core.model.names import choice_name
from ..compat import shown
from .widgets import choice_box, ok_or_cancel

KEPT = ("title", "investor", "author", "credit")
"""The titles that are kept in the project for the next document."""


def kept_titles(name: str) -> Titles:
    project = QgsProject.instance()
    title, investor, author, credit = (project.readEntry("SewerPlan", key)[0] for key in KEPT)
    return Titles(title or project.title() or name, investor, author, datetime.date.today().isoformat(), credit)


class ExportDialog(QDialog):
    def __init__(
        self,
        what: str,
        name: str,
        language: str,
        parent: QWidget,
        options: tuple[str, ...] = (),
        scales: tuple[int, ...] = (),
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(f"SewerPlan – {shown(what)}")
        self.setMinimumWidth(440)
        self.suggested, form = kept_titles(name), QFormLayout(self)
        self.texts = {key: QLineEdit(text) for key, text in vars(self.suggested).items()}
        for key, box in self.texts.items():
            form.addRow(shown(tr(TITLE_LABELS[key])), box)
        self.language = choice_box({code: choice_name("language", code) for code in LANGUAGES})
        self.language.setCurrentIndex(LANGUAGES.index(language))
        self.scale = choice_box({0: tr("the usual one"), **{scale: f"1:{scale}" for scale in scales}})
        self.route, self.appendix = QLineEdit(), QCheckBox(shown(tr("With the appendix")))
        self.route.setPlaceholderText(shown(tr("Every branch. Or nodes' labels, such as S3.12:S1.4")))
        self.appendix.setChecked(True)
        form.addRow(shown(tr("Language")), self.language)
        for caption, widget, is_asked in (
            (tr("Scale"), self.scale, bool(scales)),
            (tr("Route"), self.route, "route" in options),
            ("", self.appendix, "appendix" in options),
        ):
            if is_asked:
                form.addRow(shown(caption), widget)
        answers = ok_or_cancel(self)
        form.addRow(answers)

    def accept(self) -> None:
        for key in KEPT:
            if self.texts[key].text() != getattr(self.suggested, key):
                QgsProject.instance().writeEntry("SewerPlan", key, self.texts[key].text())
        super().accept()

    def titles(self) -> dict[str, Any]:
        """Return the language and the titles as the API's keyword arguments, like `options`."""
        return {"language": self.language.currentData(), **{key: box.text() for key, box in self.texts.items()}}

    def options(self) -> dict[str, Any]:
        return {
            "scale": self.scale.currentData() or None,
            "route": self.route.text(),
            "appendix": self.appendix.isChecked(),
        }
