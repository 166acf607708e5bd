"""The little of QGIS's style format that the result needs, written without QGIS."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any
from xml.etree.ElementTree import Element, SubElement, tostring  # nosec B405: XML is only written

from .palette import rgb


@dataclass
class Part:
    """A symbol layer."""

    kind: str
    properties: dict[str, Any]
    expressions: dict[str, str] = field(default_factory=dict)
    inner: list[Part] = field(default_factory=list)


@dataclass
class Rule:
    label: str
    filter: str
    parts: list[Part]
    max_scale: int = 0
    """Hidden when zoomed out beyond 1:max_scale; 0 shows it always."""


@dataclass
class Label:
    expression: str
    max_scale: int
    size: float = 8
    along_lines: bool = False
    bold: bool = False


Style = tuple[list[Rule], Any]


def colour(code: str, alpha: int = 255) -> str:
    return ",".join(map(str, (*rgb(code), alpha)))


def _zoomed(size: float, far: float) -> str:
    return f"{size} * scale_linear(coalesce(@map_scale, 0), 4000, 40000, 1, {far})"


def line(code: str, width: float, style: str = "solid", offset: float = 0) -> Part:
    cap = "round" if style == "solid" else "flat"
    properties = {
        "line_color": colour(code),
        "line_width": width,
        "line_style": style,
        "capstyle": cap,
        "offset": offset,
    }
    return Part("SimpleLine", properties, {"outlineWidth": _zoomed(width, 0.5), "offset": _zoomed(offset, 0.5)})


def marker(shape: str, code: str, size: float, outline: str = "#222222", lift: float = 0) -> Part:
    properties = {
        "name": shape,
        "color": colour(code),
        "size": size,
        "outline_color": colour(outline),
        "outline_width": 0.2,
    }
    return Part("SimpleMarker", {**properties, "offset": f"{lift},{-lift}"}, {"size": _zoomed(size, 0.6)})


def arrow(code: str, size: float, offset: float) -> Part:
    head = marker("filled_arrowhead", code, size, code)
    shown = {"enabled": "length($geometry) > coalesce(@map_scale, 0) * 0.007"}
    return Part(
        "MarkerLine",
        {"placement": "centralpoint", "placements": "CentralPoint", "rotate": 1, "offset": offset},
        shown,
        [head],
    )


def fill(code: str, alpha: int, style: str = "solid", outline: str = "solid", width: float = 0.25) -> Part:
    edge = {"outline_color": colour(code, 200), "outline_width": width, "outline_style": outline}
    return Part("SimpleFill", {"color": colour(code, alpha), "style": style, **edge})


def _options(parent: Element, values: dict[str, Any], name: str = "") -> None:
    options = SubElement(parent, "Option", {"type": "Map", **({"name": name} if name else {})})
    for key, value in values.items():
        if isinstance(value, dict):
            _options(options, value, key)
        elif isinstance(value, bool):
            SubElement(options, "Option", name=key, type="bool", value=str(value).lower())
        else:
            SubElement(options, "Option", name=key, type="QString", value=str(value))


def _symbol(parent: Element, name: str, parts: list[Part]) -> None:
    kind = {"SimpleMarker": "marker", "SimpleFill": "fill"}.get(parts[0].kind, "line")
    symbol = SubElement(parent, "symbol", name=name, type=kind, alpha="1", clip_to_extent="0")
    for number, part in enumerate(parts):
        layer = SubElement(symbol, "layer", {"class": part.kind, "enabled": "1", "locked": "0"})
        _options(layer, part.properties)
        driven = {key: {"active": True, "expression": text, "type": 3} for key, text in part.expressions.items()}
        _options(SubElement(layer, "data_defined_properties"), {"name": "", "properties": driven, "type": "collection"})
        if part.inner:
            _symbol(layer, f"@{name}@{number}", part.inner)


# QGIS hands the number to Qt as it is, and falls back on it where the font has no style of that name. Bold is 75 in
# Qt 5, which keeps only seven bits, and 700 in Qt 6: 715 is bold in both. In both, -1 is the normal weight.
BOLD = {"fontWeight": "715", "namedStyle": "Bold"}
REGULAR = {"fontWeight": "-1", "namedStyle": "Regular"}


def _labeling(root: Element, label: Label) -> None:
    settings = SubElement(SubElement(root, "labeling", type="simple"), "settings")
    weight = BOLD if label.bold else REGULAR
    font = {"fontSize": str(label.size), "fontSizeUnit": "Point", **weight}
    style = SubElement(
        settings,
        "text-style",
        font,
        fieldName=label.expression,
        isExpression="1",
        textColor="34,34,34,255",
        textOpacity="1",
    )
    SubElement(
        style,
        "text-buffer",
        bufferDraw="1",
        bufferSize="0.7",
        bufferSizeUnits="MM",
        bufferColor="255,255,255,255",
        bufferOpacity="0.9",
    )
    where = (
        {"placement": "2", "placementFlags": "10", "dist": "1"}
        if label.along_lines
        else {"placement": "0", "dist": "2.5"}
    )
    SubElement(settings, "placement", where, distUnits="MM", priority="8" if label.bold else "4", centroidInside="1")
    SubElement(
        settings,
        "rendering",
        drawLabels="1",
        scaleVisibility="1",
        scaleMin="0",
        scaleMax=str(label.max_scale),
        mergeLines="0",
        obstacle="0",
    )


def document(
    rules: list[Rule], label: Label | None, aliases: dict[str, str], widgets: dict[str, tuple[str, dict[str, Any]]]
) -> str:
    root = Element("qgis", version="3.22.0", labelsEnabled=str(int(label is not None)))
    if rules:
        renderer = SubElement(root, "renderer-v2", type="RuleRenderer")
        listed, symbols = SubElement(renderer, "rules", key="root"), SubElement(renderer, "symbols")
        for number, rule in enumerate(rules):
            scale = {"scalemaxdenom": str(rule.max_scale)} if rule.max_scale else {}
            SubElement(
                listed, "rule", scale, key=f"rule{number}", symbol=str(number), label=rule.label, filter=rule.filter
            )
            _symbol(symbols, str(number), rule.parts)
    if label:
        _labeling(root, label)
    configuration, named = SubElement(root, "fieldConfiguration"), SubElement(root, "aliases")
    for name, (widget, settings) in widgets.items():
        editor = SubElement(SubElement(configuration, "field", name=name), "editWidget", type=widget)
        _options(SubElement(editor, "config"), settings)
    for name, alias in aliases.items():
        SubElement(named, "alias", field=name, name=alias)
    return tostring(root, encoding="unicode")
