"""Exports, comparisons and the print layout, from the dock."""

from __future__ import annotations

from html import escape
from pathlib import Path
from typing import Any

from qgis.core import QgsProject
from qgis.PyQt.QtCore import QUrl
from qgis.PyQt.QtWidgets import QFileDialog

from ... import api
from ...core.base.text import tr
from ...core.exports.export import EXPORTS
from ...core.result.safe_write import unused_path
from ..compat import shown
from ..dependencies import missing_for_word
from ..install_dialog import InstallDialog
from ..print_layout import add_layout
from ..result_layers import path_of
from .export_dialog import ExportDialog, kept_titles
from .host import Host


class HandingOver:
    def __init__(self, dock: Host) -> None:
        self.dock = dock
        dock.results.export_asked.connect(self._ask_and_export)
        dock.results.buttons["layout"].clicked.connect(self.print_layout)
        dock.variants.compare_button.clicked.connect(self._ask_and_compare)

    def _ask_for_file(self, title: str, suggested: Path, filters: dict[str, str]) -> tuple[Path, bool] | None:
        """Ask for a file to write, and return it with whether to replace it; None if the user cancels.

        The file dialog has asked about replacing the name that it returns, and no other.
        """
        name, chosen = QFileDialog.getSaveFileName(self.dock, title, str(suggested), ";;".join(filters))
        if not name:
            return None
        if Path(name).suffix.lower() in filters.values():
            return Path(name), Path(name).exists()
        return Path(name + filters.get(chosen, suggested.suffix)), False

    def _ask_and_export(self, to: str) -> None:
        if self.dock.variant is None:
            return
        if to == "docx" and (missing := missing_for_word()) and not InstallDialog(missing, self.dock).exec():
            return
        export, title, source = EXPORTS[to], shown(tr(EXPORTS[to].label)), self.dock.variant.path
        options = {"language": self.dock.setup.values()["language"]}
        if export.options:
            dialog = ExportDialog(
                title, self.dock.group().name(), options["language"], self.dock, export.options, export.scales
            )
            if not dialog.exec():
                return
            options = {**dialog.titles(), **dialog.options()}
        suggested = unused_path(
            source.parent, source.stem + f"_{to}" * (export.suffix in ("", ".inp", ".pdf")), export.suffix
        )
        if export.suffix:
            if answer := self._ask_for_file(title, suggested, {f"{title} (*{export.suffix})": export.suffix}):
                self.export(to, *answer, **options)
        elif folder := QFileDialog.getExistingDirectory(self.dock, title, str(suggested.parent)):
            self.export(to, unused_path(Path(folder), suggested.name, ""), **options)

    def export(self, to: str, out: Path, overwrite: bool = False, **options: Any) -> None:
        if self.dock.variant:
            source = self.dock.variant.path
            self.dock.jobs.start(
                lambda progress: api.export(source, to, out, overwrite=overwrite, progress=progress, **options),
                lambda _: self._announce(out),
            )

    def _announce(self, out: Path) -> None:
        link = f'<a href="{escape(QUrl.fromLocalFile(str(out)).toString())}">{escape(out.name)}</a>'
        self.dock.iface.messageBar().pushSuccess("SewerPlan", shown(tr("Wrote {path}", path=link)))

    def _ask_and_compare(self) -> None:
        groups = self.dock.variants.ticked()
        title = shown(tr("Comparison of variants"))
        names, paths = [group.name() for group in groups], [Path(str(path_of(group))) for group in groups]
        dialog = ExportDialog(title, title, self.dock.setup.values()["language"], self.dock)
        filters = {
            f"{shown(tr('Report'))} (*.html)": ".html",
            "Word (*.docx)": ".docx",
            f"{shown(tr('Excel workbook'))} (*.xlsx)": ".xlsx",
        }
        if dialog.exec() and (
            answer := self._ask_for_file(title, unused_path(paths[0].parent, title, ".html"), filters)
        ):
            (out, overwrite), titles = answer, dialog.titles()
            self.dock.jobs.start(
                lambda progress: api.compare(paths, out, names=names, overwrite=overwrite, progress=progress, **titles),
                self._announce,
            )

    def print_layout(self) -> None:
        if variant := self.dock.variant:
            group, sheets = self.dock.group(), unused_path(variant.path.parent, f"{variant.path.stem}_sheets")
            try:
                layout = add_layout(QgsProject.instance(), group, variant.tables, sheets, kept_titles(group.name()))
            except api.InputError as error:
                return self.dock.say(error.text)
            self.dock.iface.openLayoutDesigner(layout).setAtlasPreviewEnabled(True)
        return None
