"""Raw OpenStreetMap files, and the answers of Overpass."""

from __future__ import annotations

import json
import re
from itertools import count
from pathlib import Path
from typing import Any
from xml.etree import ElementTree  # nosec B405: expat limits entities, and fetches nothing

import numpy as np

from ..facts.words import PLACE_TAGS
from ..layer import Layer, stacked
from .archives import HEAD, File

LAYERS = {"buildings": ["multipolygons", "points"], "streets": ["lines"], "barriers": ["lines", "multipolygons"]}
Element = dict[str, Any]
"""A node, a way or a relation, as Overpass writes it in JSON."""


def is_osm(file: File) -> bool:
    head = file.read(HEAD)[:2000]
    return bool(re.search(rb'<osm[ >]|OSMHeader|"osm3s"|"elements"\s*:', head))


def for_role(layers: list[Layer], role: str) -> Layer:
    """Return as one layer what GDAL's OpenStreetMap layers hold for a role.

    Main roads are no barriers here: the same file gives them as streets, in which pipes may lie.
    """

    def wanted(layer: Layer) -> Layer:
        if layer.own_name == "points":
            is_building = ~np.isin(layer.words("building"), ("", "entrance"))
            is_village = np.isin(layer.words("place"), PLACE_TAGS) & (np.array(layer.words("name"), object) != "")
            return layer.take(np.flatnonzero(is_building | is_village))
        if role == "barriers":
            return layer.take(np.flatnonzero([not word for word in layer.words("highway")]))
        return layer

    return stacked([_with_tag_fields(wanted(layer), role) for layer in layers])


def _with_tag_fields(layer: Layer, role: str) -> Layer:
    """Give the layer a field for each tag that the role needs.

    A tag that is a field in one of GDAL's layers is packed with the rest in another.
    """
    keys = {"buildings": ("building",), "barriers": ("waterway", "railway", "natural", "landuse")}.get(role, ())
    layer.fields = {**layer.fields, **{key: layer.find(key) or [None] * len(layer.shapes) for key in keys}}
    return layer


def in_order(file: File, folder: Path) -> File:
    """Return the file, or a copy in the order that GDAL needs: all nodes first, by rising positive id.

    Overpass and editors write them otherwise.
    """
    head = file.read(HEAD).lstrip(b"\xef\xbb\xbf \r\n")
    if head.startswith(b"{"):
        elements = json.loads(file.read())["elements"]
    elif re.search(rb"""(?i)generator=['"](overpass|josm)""", head):
        try:
            root = ElementTree.fromstring(file.read())  # nosec B314
        except ElementTree.ParseError as error:
            raise ValueError(str(error)) from error
        elements = [
            _from_xml(each)
            for each in root
            if each.tag in ("node", "way", "relation") and each.get("action") != "delete"
        ]
    else:
        return file
    ElementTree.ElementTree(_as_xml(elements)).write(folder / "ordered.osm", "utf-8", xml_declaration=True)
    return File(str(folder / "ordered.osm"))


def _from_xml(element: ElementTree.Element) -> Element:
    def geometry(owner: ElementTree.Element) -> list[dict[str, str]]:
        return [node.attrib for node in owner.findall("nd") if "lat" in node.attrib]

    return {
        **element.attrib,
        "type": element.tag,
        "tags": {tag.get("k"): tag.get("v") for tag in element.findall("tag")},
        "nodes": [node.get("ref") for node in element.findall("nd") if node.get("ref")],
        "geometry": geometry(element),
        "members": [{**member.attrib, "geometry": geometry(member)} for member in element.findall("member")],
    }


def _as_xml(elements: list[Element]) -> ElementTree.Element:
    """Return the elements as OpenStreetMap XML. A way that carries its own coordinates gets nodes for them."""
    beyond = 1 + max((abs(int(each["id"])) for each in elements), default=0)
    new_ids, at_place = count(2 * beyond), dict[tuple[float, float], int]()
    found: dict[str, dict[int, Element]] = {"node": {}, "way": {}, "relation": {}}

    def positive(own: Any) -> int:
        return int(own) if int(own) > 0 else beyond - int(own)

    def add(element: Element, kind: str, own_id: Any) -> None:
        nodes = list(map(positive, element.get("nodes", ())))
        if places := [(float(each["lat"]), float(each["lon"])) for each in element.get("geometry") or () if each]:
            nodes = [at_place.setdefault(place, next(new_ids)) for place in places]
            found["node"].update({node: {"lat": lat, "lon": lon} for node, (lat, lon) in zip(nodes, places)})
        # Overpass may repeat an element without its tags.
        if not found[kind].get(positive(own_id), {}).get("tags"):
            found[kind][positive(own_id)] = {**element, "nodes": nodes}

    for element in elements:
        if element["type"] in found:
            add(element, element["type"], element["id"])
        for member in element.get("members", ()):
            if member.get("geometry"):
                add(member, "way", member["ref"])
    root = ElementTree.Element("osm", version="0.6")
    for kind, by_id in found.items():
        for own_id, element in sorted(by_id.items()):
            place = {axis: str(element[axis]) for axis in ("lat", "lon") if axis in element}
            written = ElementTree.SubElement(root, kind, place, id=str(own_id))
            for node in element.get("nodes", ()):
                ElementTree.SubElement(written, "nd", ref=str(node))
            for member in element.get("members", ()):
                ElementTree.SubElement(
                    written,
                    "member",
                    type=member["type"],
                    ref=str(positive(member["ref"])),
                    role=member.get("role", ""),
                )
            for key, value in element.get("tags", {}).items():
                ElementTree.SubElement(written, "tag", k=key, v=value)
    return root
