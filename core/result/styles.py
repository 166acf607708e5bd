"""How each layer of a result looks. The first style of a layer is its default."""

from __future__ import annotations

from typing import Any

from ..base.text import joined, localise, number, tr
from ..model.barriers import BarrierKind
from ..model.choices import ACTION, CHOICES, ZONE_SYSTEM, ChoiceKind
from ..model.names import name_of
from .margin_style import by_margin
from .palette import (
    AGGLOMERATION_COLOUR,
    CERTAINTY_COLOURS,
    EXISTING_COLOUR,
    RAMP,
    REPLACED_COLOUR,
    SEVERITY_COLOURS,
    SYSTEM_COLOURS,
    shade,
    stage_colour,
)
from .qml import Label, Part, Rule, Style, arrow, document, fill, line, marker
from .schema import BASE_MAP, LAYERS
from .tables import Tables

STREET_SCALE, VILLAGE_SCALE, COMMUNE_SCALE = 3000, 9000, 25_000
BESIDE = 0.9
"""Millimetres by which a rising main is drawn aside, since it may share a street."""
SCALES = (
    ("By velocity", "vel_ms", "m/s", (0.5, 0.7, 1.0, 1.5), "true"),
    ("By pressure", "press_m", "m", (10, 20, 35, 50), "\"system\" <> 'vacuum'"),
    ("By depth", "depth_m", "m", (1.6, 2.0, 3.0, 4.0), "true"),
    ("By fill", "fill", "", (0.1, 0.25, 0.45, 0.6), "true"),
    ("By shear", "shear_pa", "Pa", (0.5, 1, 2, 4), "true"),
    ("By sulphide", "sulphide", "mg/l", (0.5, 1, 3, 10), "true"),
    ("By surge", "surge_max", "m", (30, 50, 75, 100), "true"),
    ("By vacuum", "-press_m", "m", (2.5, 3.5, 4.5, 5.5), "\"system\" = 'vacuum'"),
)
SPARE_SCALE = ("By spare capacity", "spare_ls", "l/s", (0, 5, 20, 50), '"existing" = 1')
DEVICES = (
    ("grinder", "circle", SYSTEM_COLOURS["pressure"], 1.7, STREET_SCALE),
    ("pump", "circle", SYSTEM_COLOURS["pressure"], 2.2, STREET_SCALE),
    ("pneumatic", "hexagon", SYSTEM_COLOURS["pressure"], 2.2, STREET_SCALE),
    ("balancing", "pentagon", SYSTEM_COLOURS["pressure"], 2.2, STREET_SCALE),
    ("valve_pit", "diamond", SYSTEM_COLOURS["vacuum"], 2.2, STREET_SCALE),
    ("air_valve", "triangle", "#56b4e9", 2.6, VILLAGE_SCALE),
    ("flushing_point", "star", "#f0e442", 3.0, VILLAGE_SCALE),
    ("cleanout", "square", "#ffffff", 1.5, STREET_SCALE),
    ("isolation_valve", "cross2", "#222222", 2.0, STREET_SCALE),
    ("trunk_connection", "cross", "#222222", 2.0, STREET_SCALE),
    ("onsite_plant", "square", SYSTEM_COLOURS["onsite"], 1.7, STREET_SCALE),
    ("kept", "circle", SYSTEM_COLOURS["onsite"], 2.0, STREET_SCALE),
    ("compact_plant", "diamond", SYSTEM_COLOURS["onsite"], 2.0, STREET_SCALE),
    ("sealed_tank", "square", "#8a6d3b", 1.7, STREET_SCALE),
)
REMEDIES = {
    "lined_manhole": ("pentagon", "#e69f00", 2.8),
    "air_flushing": ("star", "#56b4e9", 3.6),
    "dosing": ("hexagon", "#cc79a7", 3.2),
    "surge_valve": ("triangle", "#ffffff", 2.4),
    "surge_vessel": ("square", "#56b4e9", 2.8),
    "cut_out": ("diamond", "#d55e00", 2.8),
}
CHOICE_COLOURS = {
    **SYSTEM_COLOURS,
    "route": "#009e73",
    "prefer": "#56b4e9",
    "forbid": "#111111",
    "sewer": "#e69f00",
    "none": "#009e73",
}
CROSSING_COLOURS = {"railway": "#222222", "road": "#d55e00", "bridge": "#777777"}
"""Water is blue."""
AREA_COLOURS = {
    **{"area": "#222222", "settlements": "#882255", "loads": "#e69f00", "kept_onsite": "#009e73", "ground": "#8a6d3b"},
    "no_go": "#222222",
    "catchments": "#56b4e9",
    "no_onsite": "#8a6d3b",
}
BASE_PARTS = {
    "map_heights": line("#d2b48c", 0.1),
    "map_streets": line("#bbbbbb", 0.6),
    "map_buildings": fill("#999999", 90),
    "map_plots": fill("#bbbbbb", 0, "no"),
    "map_barriers": line("#7fb8de", 0.4),
}
PIPE_LABEL = (
    """'Ø' || "od_mm" || if(@map_scale > {scale}, '', """
    """if("system" = 'gravity', '  ' || {slope} || '‰', '') || '  ' || {length} || ' m')"""
)
MANHOLE_LABEL = """if("kind" = 'manhole', "label" || '\\n' || {ground} || '\\n' || {invert}, NULL)"""
DETAIL_SCALE = 2100
"""From here in, labels have levels, slopes and lengths. It takes in a sheet at 1:2,000."""


def _is(field: str, code: str) -> str:
    return f"\"{field}\" = '{code}'"


def _by_diameter(tables: Tables) -> list[Rule]:
    pipes, rules = tables["pipes"], []
    is_new = 'coalesce("existing", 0) = 0'
    if any(pipes["existing"]):
        rules.append(
            Rule(
                name_of("existing"),
                '"existing" = 1 AND "old_mm" IS NULL',
                [line(EXISTING_COLOUR, 0.8), arrow(EXISTING_COLOUR, 2.2, 0)],
            )
        )
    if any(pipes["old_mm"]):
        rules.append(
            Rule(
                tr("replaced pipe"),
                '"old_mm" IS NOT NULL',
                [line(REPLACED_COLOUR, 1.1), arrow(REPLACED_COLOUR, 2.8, 0)],
            )
        )
    for system in ("gravity", "pressure", "vacuum", "rising"):
        sizes = sorted(
            {row["od_mm"] for row in pipes.rows() if row["system"] == system and row["od_mm"] and not row["existing"]}
        )
        for rank, od in enumerate(sizes):
            share = rank / (len(sizes) - 1) if len(sizes) > 1 else 0.35
            colour, width = shade(SYSTEM_COLOURS[system], share), round(0.45 + 0.7 * share, 2)
            aside = BESIDE * (system == "rising")
            parts = [line(colour, width, "dash" if aside else "solid", aside), arrow(colour, 1.8 + width, aside)]
            rules.append(
                Rule(
                    joined([name_of(system), f"Ø {od:g}"]),
                    f'{_is("system", system)} AND "od_mm" = {od:g} AND {is_new}',
                    parts,
                )
            )
    return [*rules, Rule(tr("other"), "ELSE", [line("#e69f00", 1.0)])]


def _by_value(field: str, unit: str, breaks: tuple[float, ...], applies: str, language: str) -> list[Rule]:
    shown, rules = [number(value, "g", language) for value in breaks], []
    for step, colour in enumerate(RAMP):
        limits = [f"{field} >= {breaks[step - 1]}"] * (step > 0) + [
            f"{field} < {value}" for value in breaks[step : step + 1]
        ]
        label = (
            f"< {shown[0]}"
            if not step
            else f"≥ {shown[-1]}"
            if step == len(breaks)
            else f"{shown[step - 1]} – {shown[step]}"
        )
        rules.append(
            Rule(f"{label} {unit}", " AND ".join([applies, *limits]), [line(colour, 1.0), arrow(colour, 2.6, 0)])
        )
    return [*rules, Rule(tr("other"), "ELSE", [line("#aaaaaa", 0.3)])]


def _formatted(expression: str, digits: int, language: str) -> str:
    return f"format_number({expression}, {digits}, '{language}')"


def _pipes(tables: Tables) -> dict[str, Style]:
    slope, length = (_formatted(each, 1, tables.language) for each in ('1000 * "slope"', '"length_m"'))
    text = PIPE_LABEL.format(scale=DETAIL_SCALE, slope=slope, length=length)
    styles: dict[str, Style] = {tr("By diameter"): (_by_diameter(tables), Label(text, 6000, 7, True))}
    for title, field, unit, breaks, applies in (*SCALES, *[SPARE_SCALE] * any(tables["pipes"]["existing"])):
        label = Label(f"if({applies}, format_number({field}, 2), NULL)", STREET_SCALE, 7, True)
        styles[tr(title)] = (_by_value(field, unit, breaks, applies, tables.language), label)
    return styles


def _present(tables: Tables, layer: str, field: str, codes: Any) -> list[str]:
    """The codes that occur, so that a legend lists nothing that is not on the map."""
    found = set(tables[layer][field])
    return [code for code in codes if code in found] or list(codes)[:1]


def _plant_marker(colour: str) -> list[Part]:
    return [marker("square", "#222222", 5, "#ffffff"), marker("circle", colour, 3.2)]


def _by_stage(name: str, tables: Tables) -> Style:
    def look(colour: str) -> list[Part]:
        return [line(colour, 1.0)] if name == "pipes" else [marker("circle", colour, 1.6, colour)]

    rules = [
        Rule(tr("Stage {stage}", stage=stage), f'"stage" = {stage:d}', look(stage_colour(stage)))
        for stage in sorted(set(filter(None, tables[name]["stage"])))
    ]
    return [*rules, Rule(tr("other"), "ELSE", look("#bbbbbb"))], None


def _by_certainty() -> Style:
    """The doubtful stand out."""
    classes = (
        ("< 60%", 0, 0.6, 2.2),
        ("60 – 75%", 0.6, 0.75, 1.9),
        ("75 – 90%", 0.75, 0.9, 1.6),
        ("≥ 90%", 0.9, 2, 1.2),
    )
    return [
        Rule(label, f'"certainty" >= {least} AND "certainty" < {most}', [marker("circle", colour, size, colour)])
        for (label, least, most, size), colour in zip(classes, CERTAINTY_COLOURS)
    ], None


def _others(name: str, tables: Tables) -> Style:
    if name == "nodes":
        ground, invert = (_formatted(each, 2, tables.language) for each in ('"ground_m"', '"invert_m"'))
        return [
            Rule(
                name_of("manhole"),
                _is("kind", "manhole"),
                [marker("circle", "#ffffff", 1.3, SYSTEM_COLOURS["gravity"])],
                STREET_SCALE,
            ),
            Rule(name_of("plant"), _is("kind", "plant"), _plant_marker("#56b4e9")),
        ], Label(MANHOLE_LABEL.format(ground=ground, invert=invert), DETAIL_SCALE, 7)
    if name == "plants":
        built = Rule(tr("To be built or enlarged"), '"built_pe" > 0', _plant_marker("#f0e442"))
        unit = localise(tr("PE"), tables.language).replace("'", "''")
        return [built], Label(f"""if("built_pe" > 0, round("built_pe") || ' {unit}', NULL)""", 80_000, bold=True)
    if name == "stations":
        looks = {"pump_station": ("#ffffff", "triangle"), "vacuum_station": (SYSTEM_COLOURS["vacuum"], "diamond")}
        return [
            Rule(
                name_of(kind),
                _is("kind", kind),
                [marker("circle", looks[kind][0], 4.6), marker(looks[kind][1], "#222222", 3)],
            )
            for kind in _present(tables, name, "kind", looks)
        ], Label("format_number(\"flow_ls\", 1) || ' l/s, ' || round(\"head_m\") || ' m'", VILLAGE_SCALE, bold=True)
    if name == "devices":
        kinds = _present(tables, name, "kind", [device[0] for device in DEVICES])
        return [
            Rule(name_of(kind), _is("kind", kind), [marker(shape, colour, size)], scale)
            for kind, shape, colour, size, scale in DEVICES
            if kind in kinds
        ], None
    if name == "buildings":
        shapes = {
            "gravity": "circle",
            "pressure": "circle",
            "vacuum": "diamond",
            "onsite": "square",
            "skipped": "cross2",
        }
        return [
            Rule(
                name_of(code),
                _is("system", code),
                [marker(shapes[code], SYSTEM_COLOURS[code], 1.2, SYSTEM_COLOURS[code])],
                COMMUNE_SCALE * (code in ("gravity", "vacuum", "pressure")),
            )
            for code in _present(tables, name, "system", shapes)
        ], None
    if name == "connections":
        codes = _present(tables, name, "system", ("gravity", "pressure"))
        return [
            Rule(name_of(code), _is("system", code), [line(shade(SYSTEM_COLOURS[code], 0), 0.2)], VILLAGE_SCALE)
            for code in codes
        ], None
    if name == "zones":
        codes = _present(tables, name, "system", ("gravity", "pressure", "vacuum", "onsite"))
        rules = [Rule(name_of(code), _is("system", code), [fill(SYSTEM_COLOURS[code], 32)]) for code in codes]
        return rules, Label('if("system" <> \'onsite\', "id", NULL)', 80_000, 10, bold=True)
    if name == "agglomerations":
        return [Rule(tr("Agglomerations"), "", [fill(AGGLOMERATION_COLOUR, 0, "no", "dash dot", 0.4)])], None
    if name == "settlements":
        return [Rule(tr("Villages"), "", [fill("#555555", 0, "no", "dot", 0.3)])], Label(
            '"name"', 200_000, 11, bold=True
        )
    if name == "findings":
        looks_by_severity = {
            "error": ("diamond", 5.5, 0),
            "warning": ("triangle", 2.2, 2000),
            "info": ("circle", 1.8, 2000),
        }
        return [
            Rule(
                name_of(code),
                _is("severity", code),
                [marker(shape, SEVERITY_COLOURS[code], size, lift=1.5 * bool(scale))],
                scale,
            )
            for code, (shape, size, scale) in looks_by_severity.items()
        ], None
    if name == "crossings":
        return [
            Rule(
                name_of(kind),
                _is("kind", kind),
                [marker("cross_fill", CROSSING_COLOURS.get(kind, "#0072b2"), 3, "#ffffff")],
                COMMUNE_SCALE,
            )
            for kind in _present(tables, name, "kind", [kind.value for kind in BarrierKind])
        ], None
    if name == "remedies":
        # Lifted clear of the station or the manhole at which each stands.
        return [
            Rule(
                name_of(kind),
                _is("kind", kind),
                [marker(*REMEDIES[kind], lift=-3 * (kind != "surge_valve"))],
                VILLAGE_SCALE,
            )
            for kind in _present(tables, name, "kind", REMEDIES)
        ], None
    if name == "easements":
        return [Rule(tr("Easements"), "", [line("#f0e442", 2.4)], COMMUNE_SCALE)], Label('"plot"', 2000, 7, True)
    if name == "set_aside":
        return [Rule(tr("Set aside"), "", [line(EXISTING_COLOUR, 0.4, "dot")])], None
    if name == "lifts":
        return [Rule(tr("Lifts"), "", [marker("triangle", "#ffffff", 1.5, SYSTEM_COLOURS["vacuum"])], 2000)], None
    if name in BASE_MAP:
        return [Rule(tr(LAYERS[name].label), "", [BASE_PARTS[name]])], None
    return (choice_rules(name.removeprefix("choice_")) if LAYERS[name].geometry else []), None


def choice_rules(name: str, kind: ChoiceKind | None = None) -> list[Rule]:
    kind = kind or CHOICES[name]
    if name == "routes":
        styles = {"route": "dash", "forbid": "dot", "prefer": "solid"}
        return [
            Rule(name_of(word), _is("action", word), [line(CHOICE_COLOURS[word], 1.8, styles[word])])
            for word in ACTION.words
        ]
    if name == "zones":
        words = [word for word in ZONE_SYSTEM.words if word != "onsite"]
        return [
            Rule(
                name_of(word),
                _is("system", word) + " OR \"system\" = 'onsite'" * (word == "none"),
                [fill(CHOICE_COLOURS[word], 160, "f_diagonal", "dash")],
            )
            for word in words
        ]
    if kind.shape == "Point":
        is_station = name in ("vacuum_stations", "station_sites")
        part = marker(
            "star" if is_station else "square",
            AREA_COLOURS.get(name, "#e69f00"),
            4.5 if name not in AREA_COLOURS else 3,
        )
    elif kind.shape == "LineString":
        part = line(AREA_COLOURS[name], 1.8, "dash")
    elif name in ("area", "settlements"):
        part = fill(AREA_COLOURS[name], 0, "no", "dash", 0.6)
    else:
        part = fill(AREA_COLOURS[name], 140, "diagonal_x")
    return [Rule(tr(kind.label), "", [part])]


def as_qml(name: str, style: Style, language: str, currency: str = "") -> str:
    rules, label = style
    for rule in rules:
        rule.label = localise(rule.label, language)
    aliases = {field.name: localise(field.alias(currency), language) for field in LAYERS[name].fields}
    widgets: dict[str, Any] = (
        {"locked": ("CheckBox", {"CheckedState": 1, "UncheckedState": 0})} if name == "pipes" else {}
    )
    if name.startswith("choice_") and name != "choice_zones":
        for field in filter(lambda field: field.words, CHOICES[name.removeprefix("choice_")].fields):
            widgets[field.name] = (
                "ValueMap",
                {"map": {localise(name_of(word), language): word for word in field.words}},
            )
    return document(rules, label, aliases, widgets)


def drawn_qml(name: str, kind: ChoiceKind, language: str) -> str:
    """For a layer that the dock draws into: a choice, or else the plant."""
    if name in CHOICES:
        return as_qml(f"choice_{name}", (choice_rules(name, kind), None), language)
    return document([Rule(localise(tr(kind.label), language), "", [marker("square", "#222222", 4.5)])], None, {}, {})


def styles_of(name: str, tables: Tables) -> dict[str, str]:
    """QML by title."""
    styles = _pipes(tables) if name == "pipes" else {tr(LAYERS[name].label): _others(name, tables)}
    if name == "buildings" and any(share is not None for share in tables[name]["certainty"]):
        styles[tr("By certainty")] = _by_certainty()
    if name in ("buildings", "pipes") and any(tables[name]["stage"]):
        styles[tr("By stage")] = _by_stage(name, tables)
    if name in ("buildings", "pipes") and any(tables[name]["alt_system"]):
        styles[tr("By margin")] = by_margin(name, tables)
    return {
        localise(title, tables.language): as_qml(name, style, tables.language, tables.currency)
        for title, style in styles.items()
    }
