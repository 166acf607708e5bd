"""The shown variant's figures, zones and findings, and what can be done with it."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsApplication, QgsCoordinateReferenceSystem
from qgis.PyQt.QtCore import Qt, pyqtSignal
from qgis.PyQt.QtGui import QColor, QIcon, QPixmap
from qgis.PyQt.QtWidgets import (
    QGridLayout,
    QHeaderView,
    QLabel,
    QMenu,
    QTabWidget,
    QTreeWidget,
    QTreeWidgetItem,
    QVBoxLayout,
    QWidget,
)

from ...core.exports.export import EXPORTS
from ...core.model.names import name_of
from ...core.model.text import joined, number, tr
from ...core.result.digest import grouped_findings, headline, variant_name
from ...core.result.palette import SYSTEM_COLOURS
from ...core.result.schema import LAYERS
from ...core.result.tables import Tables
from ..compat import language, shown
from .widgets import button, plain_label, qgis_geometry, scrolling, tooltip, zoom_to

SEVERITY_ICONS = {"error": "/mIconCritical.svg", "warning": "/mIconWarning.svg", "info": "/mIconInfo.svg"}
MOST_LISTED = 200
MENU_ORDER = ("report", "maps", "profiles", "xlsx", "dxf", "shp", "csv", "epanet", "swmm")
ROW = Qt.ItemDataRole.UserRole


def figures_tree(headings: list[str]) -> QTreeWidget:
    tree = QTreeWidget()
    tree.setHeaderLabels([shown(heading) for heading in headings])
    tree.setRootIsDecorated(False)
    tree.header().setStretchLastSection(False)
    tree.header().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
    tree.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
    tree.setMinimumHeight(70)
    return tree


def figures_item(label: str, *figures: float) -> QTreeWidgetItem:
    item = QTreeWidgetItem([shown(label), *(number(figure, ",.0f", language()) for figure in figures)])
    for column in range(len(figures)):
        item.setTextAlignment(column + 1, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
    return item


class ResultsPage(QWidget):
    export_asked = pyqtSignal(str)

    def __init__(self, canvas: Any) -> None:
        super().__init__()
        self.canvas, self.figures, self.detail = canvas, QGridLayout(), plain_label()
        self.tables: Tables | None = None
        self.zones = figures_tree([tr("Zone"), tr("Buildings"), tr("Annual cost")])
        self.findings = figures_tree([tr("Findings"), tr("Count")])
        self.findings.setRootIsDecorated(True)
        self.comparison = figures_tree([tr("Variant"), tr("Capital cost"), tr("Annual cost")])
        self.zones.itemClicked.connect(lambda item: self._go("zones", item))
        self.findings.itemClicked.connect(lambda item: self._go("findings", item))
        self.lists = QTabWidget()
        for tree, title in (
            (self.zones, tr("Zones")),
            (self.findings, tr("Findings")),
            (self.comparison, tr("Comparison")),
        ):
            self.lists.addTab(tree, shown(title))
        self.buttons = {
            "profile": button(tr("Profile"), icon="/mActionMeasure.svg", tip=tr("Click a node, a pump or a station.")),
            "edit": button(
                tr("Edit a pipe"), icon="/mActionToggleEditing.svg", tip=tr("Click a pipe to change and lock it.")
            ),
            "export": button(tr("Export"), icon="/mActionFileSaveAs.svg"),
            "layout": button(
                tr("Print layout"),
                icon="/mActionNewLayout.svg",
                tip=tr("An atlas of plan sheets over the layers that you see, to edit and print."),
            ),
            "check": button(
                tr("Check"), icon="/mIconSuccess.svg", tip=tr("Recompute with your edits, resizing nothing.")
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
            "profile": (0, 0, 1, 2),
            "export": (0, 2, 1, 2),
            "layout": (0, 4, 1, 2),
            "edit": (1, 0, 1, 2),
            "check": (1, 2, 1, 2),
            "redesign": (1, 4, 1, 2),
        }.items():
            actions.addWidget(self.buttons[name], *place)
        self.detail.setAlignment(Qt.AlignmentFlag.AlignTop)
        detail = scrolling(self.detail)
        detail.setFixedHeight(5 * self.fontMetrics().lineSpacing())
        self.figures.setVerticalSpacing(1)
        layout.addLayout(self.figures)
        layout.addWidget(self.lists, 1)
        layout.addWidget(detail)
        layout.addLayout(actions)
        self.show_result(None)

    def show_result(self, tables: Tables | None) -> None:
        self.tables = tables
        while self.figures.count():
            self.figures.takeAt(0).widget().setParent(None)
        for tree in (self.zones, self.findings, self.comparison):
            tree.clear()
        for each in self.buttons.values():
            each.setEnabled(tables is not None)
        self.detail.setText(
            shown(
                tr("Click a zone or a finding to go there. ≈ marks a close call.")
                if tables
                else tr("There is no result yet.")
            )
        )
        if tables is None:
            return
        summary = tables.pairs("summary")
        for line, (label, figure) in enumerate(headline(summary, language())):
            value = plain_label(figure.replace(" (", "\n(") if line < 2 else figure)
            value.setStyleSheet("font-weight: bold" * (line < 2))
            self.figures.addWidget(QLabel(label), line, 0, Qt.AlignmentFlag.AlignTop)
            self.figures.addWidget(value, line, 1)
        self.figures.setColumnStretch(1, 1)
        self._list_zones(tables)
        self._list_findings(tables)
        self.comparison.addTopLevelItems(
            [
                figures_item(
                    joined([variant_name(row), tr("(has errors)") if row["errors"] else ""]),
                    row["capex"],
                    row["annual"],
                )
                for row in tables["comparison"].rows()
            ]
        )
        if summary["errors"] != "0":
            self.lists.setCurrentWidget(self.findings)
            self.detail.setText(
                shown(
                    tr(
                        "This design will not work as it is. Errors: {count}. See the findings.",
                        count=summary["errors"],
                    )
                )
            )

    def _list_zones(self, tables: Tables) -> None:
        items = []
        for place, zone in enumerate(tables["zones"].rows()):
            label = joined([str(zone["id"]), name_of(zone["system"]), "≈" if zone["close_call"] else ""])
            item, swatch = figures_item(label, zone["buildings"], zone["annual"]), QPixmap(10, 10)
            swatch.fill(QColor(SYSTEM_COLOURS[zone["system"]]))
            item.setIcon(0, QIcon(swatch))
            item.setData(0, ROW, place)
            item.setToolTip(0, tooltip(zone["reason"] or ""))
            items.append(item)
        self.zones.addTopLevelItems(items)

    def _list_findings(self, tables: Tables) -> None:
        for group in grouped_findings(tables):
            top = figures_item(group[0]["message"], len(group))
            top.setIcon(0, QgsApplication.getThemeIcon(SEVERITY_ICONS[group[0]["severity"]]))
            top.setData(0, ROW, group[0]["place"])
            for finding in group[:MOST_LISTED] if len(group) > 1 else ():
                where = (
                    joined([tr(LAYERS[finding["layer"]].label), f"{finding['feature']}:"]) if finding["layer"] else ""
                )
                QTreeWidgetItem(top, [shown(joined([where, finding["message"]]))]).setData(0, ROW, finding["place"])
            if len(group) > MOST_LISTED:
                QTreeWidgetItem(top, [shown(tr("The findings layer has the rest."))])
            self.findings.addTopLevelItem(top)

    def _go(self, layer: str, item: QTreeWidgetItem) -> None:
        place = item.data(0, ROW)
        if self.tables is None or place is None:
            return
        table = self.tables[layer]
        self.detail.setText(
            shown(joined(table[name][place] for name in (("reason",) if layer == "zones" else ("message", "remedy"))))
        )
        if table.shapes[place] is not None:
            zoom_to(
                self.canvas,
                qgis_geometry(table.shapes[place]),
                QgsCoordinateReferenceSystem.fromWkt(self.tables.crs.wkt),
            )
