"""Changing and locking one pipe of a result."""

from __future__ import annotations

from typing import Any

from qgis.gui import QgsDoubleSpinBox
from qgis.PyQt.QtWidgets import QCheckBox, QDialog, QFormLayout, QWidget

from ...core.base.text import joined, tr
from ...core.model.names import name_of
from ...core.result.schema import LAYERS
from ...core.settings.settings import Settings
from ..compat import shown
from .widgets import choice_box, ok_or_cancel


class PipeDialog(QDialog):
    def __init__(self, pipe: Any, settings: Settings, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(shown(joined([tr("Pipe"), f"{pipe['id']}:", name_of(pipe["system"])])))
        series = settings.gravity_pipes if pipe["system"] == "gravity" else settings.pressure_pipes
        sizes = sorted({pipe["od_mm"], *(round(1000 * od, 3) for od in series.od.tolist())})
        self.diameter = choice_box({od: f"{od:g}" for od in sizes})
        self.diameter.setCurrentIndex(sizes.index(pipe["od_mm"]))
        self.inverts = {name: QgsDoubleSpinBox() for name in ("invert_up", "invert_dn")}
        for name, box in self.inverts.items():
            box.setDecimals(4)
            box.setRange(-500, 9000)
            box.setSingleStep(0.1)
            box.setClearValue(pipe[name])
            box.setValue(pipe[name])
        self.locked = QCheckBox(shown(tr("Keep it in a redesign")))
        self.locked.setChecked(True)
        answers = ok_or_cancel(self)
        form = QFormLayout(self)
        for name, widget in {"od_mm": self.diameter, **self.inverts, "locked": self.locked}.items():
            form.addRow(shown(LAYERS["pipes"].field(name).alias("")), widget)
        form.addRow(answers)

    def values(self) -> dict[str, Any]:
        inverts = {name: box.value() for name, box in self.inverts.items()}
        return {"od_mm": self.diameter.currentData(), "locked": int(self.locked.isChecked()), **inverts}
