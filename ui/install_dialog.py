"""Asking before any package is installed, and saying how it went."""

from __future__ import annotations

from typing import Any

from qgis.PyQt.QtCore import Qt, pyqtSignal
from qgis.PyQt.QtWidgets import QDialog, QDialogButtonBox, QLabel, QProgressBar, QVBoxLayout

from ..core.base.text import tr
from .compat import shown
from .dependencies import missing_packages, numpy_version, own_folder
from .dock.jobs import Jobs
from .installing import Installation

WIDTH = 520


class InstallDialog(QDialog):
    installed = pyqtSignal()

    def __init__(self, missing: dict[str, str], parent: Any) -> None:
        super().__init__(parent)
        self.setWindowTitle("SewerPlan")
        self.installation = Installation(list(missing.values()), own_folder(), numpy_version())
        self.jobs, self.text, self.progress = Jobs(self), QLabel(), QProgressBar()
        self.text.setTextFormat(Qt.TextFormat.PlainText)
        self.text.setWordWrap(True)
        self.text.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.progress.setRange(0, 0)
        answers = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        answers.button(QDialogButtonBox.StandardButton.Close).setText(shown(tr("Close")))
        self.install_button = answers.addButton(shown(tr("Install")), QDialogButtonBox.ButtonRole.ActionRole)
        layout = QVBoxLayout(self)
        for widget in (self.text, self.progress, answers):
            layout.addWidget(widget)
        self.setMinimumWidth(WIDTH)
        answers.rejected.connect(self.reject)
        self.rejected.connect(self.jobs.abandon)
        self.install_button.clicked.connect(lambda: self.jobs.start(self.installation.run, self._done))
        self.jobs.busy_changed.connect(self._set_busy)
        self.jobs.failed.connect(self._tell)
        self._set_busy(False)
        self._offer(missing)

    def _offer(self, missing: dict[str, str]) -> None:
        if "numpy" in missing and self.installation.numpy:
            self.install_button.hide()
            too_old = tr(
                "This QGIS has NumPy {version}, and SewerPlan needs 1.22. Update QGIS: on macOS, to 3.42 or later.",
                version=self.installation.numpy,
            )
            return self._tell(too_old)
        return self._tell(
            tr(
                "SewerPlan needs Python packages that this QGIS lacks: {packages}.\n\n"
                "Install downloads them from the Python Package Index into a folder of SewerPlan's own, "
                "and leaves QGIS's packages as they are:\n{folder}",
                packages=", ".join(missing.values()),
                folder=str(self.installation.folder),
            )
        )

    def _tell(self, text: str) -> None:
        self.text.setText(shown(text))
        self.adjustSize()

    def _set_busy(self, busy: bool) -> None:
        self.progress.setVisible(busy)
        self.install_button.setEnabled(not busy)

    def _done(self, _: None) -> None:
        if missing_packages():  # QGIS has loaded an older version already.
            self.install_button.hide()
            self._tell(tr("The packages are installed. Restart QGIS to use them."))
        else:
            self.accept()
            self.installed.emit()
