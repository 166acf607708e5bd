"""The shown variant's figures, zones and findings, and what can be done with it."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsApplication, QgsCoordinateReferenceSystem
from qgis.PyQt.QtCore import Qt, pyqtSignal
from qgis.PyQt.QtGui import QColor, QIcon, QPixmap
from qgis.PyQt.QtWidgets import (
    QGridLayout,
    QMenu,
    QTabWidget,
    QTreeWidgetItem,
    QVBoxLayout,
    QWidget,
)

from ...core.base.text import joined, tr
from ...core.exports.export import EXPORTS
from ...core.model.names import name_of
from ...core.result.digest import alternatives, grouped_findings, headline, variant_name
from ...core.result.palette import SEVERITY_COLOURS, SYSTEM_COLOURS
from ...core.result.schema import LAYERS
from ...core.result.tables import Tables
from ..compat import language, shown
from .figures_tree import ROW, FiguresItem, FiguresTree
from .widgets import Banner, FittedArea, button, choice_box, plain_label, qgis_geometry, scrolling, tooltip, zoom_to

SEVERITY_ICONS = {"error": "/mTaskCancel.svg", "warning": "/mIconWarning.svg", "info": "/mIconInfo.svg"}
MOST_LISTED = 200
MENU_ORDER = ("docx", "report", "agglomeration", "maps", "profiles", "xlsx", "dxf", "shp", "csv", "epanet", "swmm")
COLUMN_SHARES = (2, 3)
COSTS = 2
"""How many of the headline's first lines stay in sight."""
ALL, CLOSE_CALLS = "all", "close_calls"


class ResultsPage(QWidget):
    export_asked = pyqtSignal(str)

    def __init__(self, canvas: Any) -> None:
        super().__init__()
        self.canvas, self.costs, self.figures, self.detail = canvas, QGridLayout(), QGridLayout(), plain_label()
        self.errors, self.stale = Banner(is_error=True), Banner(is_error=False)
        self.zone_filter = choice_box({})
        self.zone_filter.currentIndexChanged.connect(self._filter_zones)
        self.tables: Tables | None = None
        self.zones = FiguresTree([tr("Zone"), tr("Buildings"), tr("Annual cost")])
        self.findings = FiguresTree([tr("Findings"), tr("Count")])
        self.findings.setRootIsDecorated(True)
        self.comparison = FiguresTree([tr("Variant"), tr("Capital cost"), tr("Annual cost")])
        self.zones.itemClicked.connect(lambda item: self._go("zones", item))
        self.findings.itemClicked.connect(lambda item: self._go("findings", item))
        self.zones.setSortingEnabled(True)
        self.zones.sortByColumn(0, Qt.SortOrder.AscendingOrder)
        figures_page, self.zones_page = QWidget(), QWidget()
        figures = QVBoxLayout(figures_page)
        figures.addLayout(self.figures)
        figures.addStretch()
        zones = QVBoxLayout(self.zones_page)
        zones.setContentsMargins(0, 2, 0, 0)
        zones.addWidget(self.zone_filter)
        zones.addWidget(self.zones)
        self.lists = QTabWidget()
        for tree, title in (
            (scrolling(figures_page), tr("Figures")),
            (self.zones_page, tr("Zones")),
            (self.findings, tr("Findings")),
            (self.comparison, tr("Comparison")),
        ):
            self.lists.addTab(tree, shown(title))
        self.lists.currentChanged.connect(self._hint)
        self.buttons = {
            "profile": button(tr("Profile"), icon="/mActionMeasure.svg", tip=tr("Click a node, a pump or a station.")),
            "edit": button(
                tr("Edit a pipe"), icon="/mActionToggleEditing.svg", tip=tr("Click a pipe to change and lock it.")
            ),
            "why": button(tr("Why?"), icon="/mActionIdentify.svg", tip=tr("Click a house, a pipe or a station.")),
            "export": button(tr("Export"), icon="/mActionFileSaveAs.svg"),
            "layout": button(
                tr("Print layout"),
                icon="/mActionNewLayout.svg",
                tip=tr("An atlas of plan sheets over the layers that you see, to edit and print."),
            ),
            "check": button(
                tr("Check"), icon="/mIconSuccess.svg", tip=tr("Recompute with your edits and prices, resizing nothing.")
            ),
            "redesign": button(
                tr("Redesign"), icon="/mActionRefresh.svg", tip=tr("Design again, keeping the locked pipes.")
            ),
        }
        menu = QMenu(self)
        for name, export in sorted(EXPORTS.items(), key=lambda pair: MENU_ORDER.index(pair[0])):
            menu.addAction(shown(tr(export.label)), lambda name=name: self.export_asked.emit(name))
        self.buttons["export"].setMenu(menu)
        actions, layout = QGridLayout(), QVBoxLayout(self)
        for name, place in {
            "why": (0, 0, 1, 2),
            "profile": (0, 2, 1, 2),
            "edit": (0, 4, 1, 2),
            "check": (1, 0, 1, 3),
            "redesign": (1, 3, 1, 3),
            "export": (2, 0, 1, 3),
            "layout": (2, 3, 1, 3),
        }.items():
            actions.addWidget(self.buttons[name], *place)
        self.detail.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.detail_area = FittedArea(self.detail, share=0.45)
        # The buttons come first, where no banner can move them.
        layout.addLayout(actions)
        layout.addWidget(self.stale)
        layout.addWidget(self.errors)
        layout.addLayout(self.costs)
        layout.addWidget(self.lists, 1)
        layout.addWidget(self.detail_area)
        self.show_result(None)

    def show_result(self, tables: Tables | None, is_stale: bool = False) -> None:
        for listing in (self.zones, self.findings, self.comparison, self.zone_filter):
            listing.clear()
        self.tables = tables
        for name, each in self.buttons.items():
            each.setEnabled(tables is not None and not (is_stale and name in ("export", "layout")))
        summary = tables.pairs("summary") if tables else {}
        lines = headline(summary, language()) if summary else []
        _fill(self.costs, [(label, figure.replace(" (", "\n(")) for label, figure in lines[:COSTS]], not is_stale)
        _fill(self.figures, lines[COSTS:], False)
        stale = tr("These figures are from before the edits. Press Check or Redesign.")
        self.stale.tell(stale if is_stale else "")
        errors = int(summary.get("errors", 0))
        failing = tr("This design will not work as it is. Errors: {count}. See the findings.", count=errors)
        self.errors.tell(failing if errors else "")
        self._hint()
        if tables is None:
            return
        self._list_zones(tables)
        self._list_findings(tables)
        for row in alternatives(tables):
            variant = joined([variant_name(row), (row["reason"] or tr("(has errors)")) if row["errors"] else ""], ": ")
            self.comparison.addTopLevelItem(FiguresItem(variant, row["capex"], row["annual"]))
        if errors:
            self.lists.setCurrentWidget(self.findings)

    def _hint(self) -> None:
        is_clickable = self.lists.currentWidget() in (self.zones_page, self.findings)
        hint = tr("Click a zone or a finding to go there.") if is_clickable else ""
        self.detail_area.tell(hint if self.tables else tr("There is no result yet."))

    def _list_zones(self, tables: Tables) -> None:
        items = []
        for place, zone in enumerate(tables["zones"].rows()):
            label = joined([str(zone["id"]), name_of(zone["system"]), "≈" if zone["close_call"] else ""])
            label = joined([label, zone["place"] or ""], ", ")
            item, swatch = FiguresItem(label, zone["buildings"], zone["annual"], place=place), QPixmap(10, 10)
            swatch.fill(QColor(SYSTEM_COLOURS[zone["system"]]))
            item.setIcon(0, QIcon(swatch))
            item.setToolTip(0, tooltip(zone["reason"] or ""))
            items.append(item)
        self.zones.addTopLevelItems(items)
        systems = {system: name_of(system) for system in tables["zones"]["system"]}
        for code, words in {ALL: tr("All zones"), **systems, CLOSE_CALLS: tr("≈ Close calls")}.items():
            self.zone_filter.addItem(shown(words), code)

    def _filter_zones(self) -> None:
        if self.tables is None:
            return
        wanted, zones = self.zone_filter.currentData(), self.tables["zones"]
        for item in map(self.zones.topLevelItem, range(self.zones.topLevelItemCount())):
            place = item.data(0, ROW)
            is_close = wanted == CLOSE_CALLS and zones["close_call"][place]
            item.setHidden(not (is_close or wanted in (ALL, zones["system"][place])))

    def _list_findings(self, tables: Tables) -> None:
        for group in grouped_findings(tables):
            top = FiguresItem(group[0]["message"], len(group), place=group[0]["position"])
            top.setIcon(0, QgsApplication.getThemeIcon(SEVERITY_ICONS[group[0]["severity"]]))
            if group[0]["severity"] == "error":
                bold = self.findings.font()
                bold.setBold(True)
                top.setFont(0, bold)
                top.setForeground(0, QColor(SEVERITY_COLOURS["error"]))
            for finding in group[:MOST_LISTED] if len(group) > 1 else ():
                where = (
                    joined([tr(LAYERS[finding["layer"]].label), f"{finding['feature']}:"]) if finding["layer"] else ""
                )
                where = joined([finding["place"] or "", where], ", ")
                QTreeWidgetItem(top, [shown(joined([where, finding["message"]]))]).setData(0, ROW, finding["position"])
            if len(group) > MOST_LISTED:
                QTreeWidgetItem(top, [shown(tr("The findings layer has the rest."))])
            self.findings.addTopLevelItem(top)

    def _go(self, layer: str, item: QTreeWidgetItem) -> None:
        place = item.data(0, ROW)
        if self.tables is None or place is None:
            return
        table = self.tables[layer]
        told = ("reason",) if layer == "zones" else ("message", "remedy")
        self.detail_area.tell(joined(table[name][place] for name in told))
        if table.shapes[place] is not None:
            zoom_to(
                self.canvas,
                qgis_geometry(table.shapes[place]),
                QgsCoordinateReferenceSystem.fromWkt(self.tables.crs.wkt),
            )


def _fill(grid: QGridLayout, lines: list[tuple[str, str]], is_bold: bool) -> None:
    while grid.count():
        grid.takeAt(0).widget().setParent(None)
    for line, (label, figure) in enumerate(lines):
        value = plain_label(figure)
        value.setStyleSheet("font-weight: bold" * is_bold)
        for column, widget in enumerate((plain_label(label), value)):
            widget.setAlignment(Qt.AlignmentFlag.AlignTop)
            grid.addWidget(widget, line, column)
    for column, share in enumerate(COLUMN_SHARES):
        grid.setColumnStretch(column, share)
