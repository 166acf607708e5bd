"""One table for each data set. docs/reference/inputs.md says what each was checked against."""

from __future__ import annotations

from ...model.barriers import BarrierKind
from ..layer import Layer
from .codes import LAYER_NAME, Codes, DataSet, State, Thing, Use

RIVER, STREAM, DITCH, WATER, RAILWAY, ROAD, BRIDGE = BarrierKind
ANY, YES = ".+", "(?!(no|false|f|0|0.0|building_passage)$).+"

OSM_USES = {
    Use.HOME: "house|detached|semidetached_house|terrace|residential|apartments|bungalow|farm|dormitory|cabin"
    "|static_caravan|houseboat|semi|dwelling_house|stilt_house|trullo|ger|presbytery",
    Use.UNKNOWN: "yes|true|construction",
    Use.OTHER: "garages?|barn|shed|hut|roof|carport|greenhouse|farm_auxiliary|stable|cowshed|industrial|warehouse"
    "|commercial|retail|office|school|kindergarten|church|chapel|service|public|hangar|outbuilding",
}
OSM_WAYS = {
    Thing.MOTORWAY: "motorway(_link)?",
    Thing.FOOTPATH: "footway|path|steps|cycleway|bridleway|pedestrian|platform|corridor",
    Thing.STREET: r"(trunk|primary|secondary|tertiary)(_link)?|unclassified|residential|living_street|service|road"
    r"|track(_grade\d)?|busway|unknown",
}
OSM_BARRIERS = {
    RIVER: "river|canal",
    STREAM: "stream",
    DITCH: "ditch|drain",
    WATER: "water|riverbank|reservoir|basin|pond|lake",
    RAILWAY: "rail|light_rail|narrow_gauge|tram|funicular|preserved|disused",
    ROAD: "(motorway|trunk)(_link)?|primary",
}
OSM_OTHER_KEYS = (
    *("landuse", "natural", "leisure", "waterway", "railway", "power", "barrier", "boundary", "aerialway", "aeroway"),
    *("man_made", "amenity", "place", "route", "entrance", "tourism", "building:part"),
)
OSM = DataSet(
    "OpenStreetMap",
    marks=tuple(
        (name,)
        for name in (
            "other_tags",
            "osm_id",
            "osm_way_id",
            "@id",
            "building",
            "highway",
            "waterway",
            "railway",
            "natural",
            "landuse",
            "building:levels",
        )
    ),
    things=(
        Codes(("motorroad", "expressway"), {Thing.MOTORWAY: "yes"}),
        Codes(("building",), {Thing.OTHER: "no|entrance", Thing.BUILDING: ANY}),
        Codes(
            ("highway",),
            {**OSM_WAYS, Thing.OTHER: "raceway|elevator|rest_area|services|bus_stop|no", Thing.STREET: ANY},
        ),
    ),
    states=(
        Codes(("building",), {State.GONE: "ruins?|collapsed|demolished|destroyed|razed", State.PLANNED: "proposed"}),
        Codes(("highway",), {State.GONE: "abandoned|razed|dismantled", State.PLANNED: "proposed|planned|construction"}),
        Codes(("ruins",), {State.GONE: "yes"}),
    ),
    uses=(Codes(("building",), OSM_USES, Use.OTHER),),
    doubts=("amenity", "shop", "office", "craft", "tourism", "man_made", "power", "abandoned", "disused"),
    barriers=tuple(
        Codes((key,), OSM_BARRIERS) for key in ("waterway", "railway", "natural", "water", "landuse", "highway")
    ),
    storeys=("building:levels",),
)
GEOFABRIK = DataSet(
    "OpenStreetMap (Geofabrik)",
    marks=(("fclass",),),
    layers={
        "buildings": ("gis_osm_buildings_a",),
        "streets": ("gis_osm_roads",),
        "barriers": ("gis_osm_(waterways|water_a|railways)",),
    },
    things=(Codes(("fclass",), {Thing.BUILDING: "building", **OSM_WAYS, Thing.OTHER: ANY}),),
    states=(Codes(("type",), {State.GONE: "ruins?|collapsed|demolished"}),),
    uses=(Codes(("type",), OSM_USES, Use.OTHER),),
    barriers=(Codes(("fclass",), OSM_BARRIERS),),
    storeys=("building:levels",),
)
OVER_WHOLE_SEGMENT = r"(?!.*between\W+(array\W+)?\d).*"
OVERTURE = DataSet(
    "Overture",
    marks=(("subtype", "class"), ("num_floors",), ("has_parts",), ("connectors",)),
    things=(
        Codes(("subtype",), {Thing.OTHER: "rail|water|river|stream|canal|lake|pond|reservoir|human_made"}),
        Codes(("has_parts",), {Thing.BUILDING: ANY}),
        Codes(("class",), {**OSM_WAYS, Thing.STREET: "(?!residential|service)(" + OSM_WAYS[Thing.STREET] + ")"}),
    ),
    states=(
        Codes(
            ("road_flags",),
            {
                State.PLANNED: OVER_WHOLE_SEGMENT + "is_under_construction.*",
                State.GONE: OVER_WHOLE_SEGMENT + "is_abandoned.*",
            },
            is_nested=True,
        ),
    ),
    uses=(
        Codes(("class",), OSM_USES, Use.OTHER),
        Codes(
            ("subtype",),
            {
                Use.HOME: "residential",
                Use.OTHER: "agricultural|civic|commercial|education|entertainment|industrial|medical|military"
                "|outbuilding|religious|service|transportation",
            },
        ),
    ),
    levels=(
        Codes(
            ("road_flags", "rail_flags"),
            {1: OVER_WHOLE_SEGMENT + "is_bridge.*", -1: OVER_WHOLE_SEGMENT + "is_tunnel.*"},
            is_nested=True,
        ),
    ),
    barriers=(Codes(("class",), OSM_BARRIERS), Codes(("subtype",), OSM_BARRIERS)),
    storeys=("num_floors",),
)
BDOT_ROAD_CLASS = ("klasaDrogi", "KLASA_DROG")
BDOT_MOTORWAYS = "a|s|autostrada|(droga ?)?ekspresowa"
BDOT_THINGS = {Thing.BUILDING: "bubd", Thing.STREET: "sk(jz|dr)", Thing.FOOTPATH: "skrp", Thing.OTHER: "[a-z]{4}"}
BDOT_BARRIERS = {RIVER: "sw(rs|kn)", DITCH: "swrm", WATER: "ptwp", RAILWAY: "sktr"}
"""BDOT10k's classes, which name its files and begin its codes."""
BDOT10K = DataSet(
    "BDOT10k",
    marks=tuple(
        (name,)
        for name in (
            "x_kod",
            "funkcjaOgolnaBudynku",
            "funOgolnaBudynku",
            "FOBUD",
            *BDOT_ROAD_CLASS,
            "polozenie",
            "rodzajPojazduSzynowego",
            "liczbaKondygnacji",
            "kategoriaIstnienia",
            "KAT_ISTNIE",
        )
    ),
    any_layer="ot_[a-z]{4}_[alp](?![a-z])",
    layers={
        "buildings": ("ot_bubd_a",),
        "streets": ("ot_skjz_l", "ot_skdr_l"),
        "barriers": ("ot_((swrs|swkn|swrm|sktr)_l|ptwp_a)",),
    },
    things=(
        Codes(BDOT_ROAD_CLASS, {Thing.MOTORWAY: BDOT_MOTORWAYS, Thing.STREET: ANY}),
        Codes(("x_kod",), {thing: pattern + r"\d+" for thing, pattern in BDOT_THINGS.items()}),
        Codes((LAYER_NAME,), {thing: f".*ot_{pattern}_[alp](?![a-z]).*" for thing, pattern in BDOT_THINGS.items()}),
    ),
    states=(
        Codes(("kategoriaIstnienia", "x_katIstnienia", "X_KATISTN", "KAT_ISTNIE"), {State.GONE: "zns|zniszczony"}),
    ),
    uses=(
        Codes(
            ("funkcjaOgolnaBudynku", "funOgolnaBudynku", "FUNOGBUD", "FOBUD"),
            {
                Use.HOME: r"11[123]\d|budynki ?mieszkalne.*|budynki o .*mieszkaniach|budynki zbiorowego.*",
                Use.OTHER: r"12\d\d|.*budynki.*",
            },
            Use.OTHER,
        ),
        Codes(("x_kod",), {Use.HOME: "bubd0[1-4]", Use.OTHER: r"bubd\d+"}),
        Codes(("kodKst",), {Use.HOME: "110", Use.OTHER: r"10\d"}),
    ),
    levels=(
        Codes(
            ("polozenie",),
            {**{level: f"{level}|(po)?nad.* {level}" for level in (2, 3, 4)}, 1: "1|(po)?nad.*", -1: "-1|pod.*"},
        ),
    ),
    barriers=(
        Codes(("rodzaj",), {STREAM: "st|str(umien|uga).*"}),
        Codes(("x_kod",), {STREAM: "swrs02"}),
        Codes(BDOT_ROAD_CLASS, {ROAD: BDOT_MOTORWAYS + "|gp?|.*glowna.*"}),
        Codes(("x_kod",), {kind: pattern + r"\d+" for kind, pattern in BDOT_BARRIERS.items()}),
        Codes((LAYER_NAME,), {kind: f".*ot_{pattern}_.*" for kind, pattern in BDOT_BARRIERS.items()}),
        Codes(("rodzajPojazduSzynowego",), {RAILWAY: ANY}),
    ),
    ended=("koniecWersjiObiektu",),
    # A Shapefile cuts the storeys above and below ground to one name, and numbers the second.
    storeys=("liczbaKondygnacji", "LICZ_KONDY", "LKOND", "liczbaKo_1"),
)
EGIB_USES = {
    Use.OTHER: r"[bghikpstz]\d*|10\d|.*"
    "(niemieszk|gospodar|garaz|przemysl|biurow|handlow|magazyn|oswiat|szpital|transport|produkc).*",
    Use.HOME: r"m[jw]?\d*|110|.*mieszkaln.*|dom|dom .*",
}
EGIB = DataSet(
    "EGiB",
    marks=(("rodzajWgKST",), ("FUNKCJA",), ("RODZAJ",), ("liczbaKondygnacjiNadziemnych",), ("KONDYGNACJE_NADZIEMNE",)),
    any_layer="egb_[a-z]",
    layers={"buildings": ("egb_budynek$",), "parcels": ("egb_dzialkaewidencyjna$",)},
    things=(
        Codes((LAYER_NAME,), {Thing.BUILDING: ".*egb_budynek.*", Thing.OTHER: ".*egb_[a-z].*"}),
        Codes(("idBudynku", "ID_BUDYNKU"), {Thing.BUILDING: ANY}),
    ),
    ended=("koniecWersjaObiekt", "koniecObiekt"),
    # Some counties' services put the fire rating in RODZAJ. None of its words is a use.
    uses=tuple(Codes((name,), EGIB_USES) for name in ("rodzajWgKST", "FUNKCJA", "RODZAJ")),
    storeys=("liczbaKondygnacjiNadziemnych", "KONDYGNACJE_NADZIEMNE", "liczbaKo_1"),
)
BD_TOPO = DataSet(
    "BD TOPO",
    marks=(("cleabs",), ("USAGE1",), ("usage_1",), ("NATURE", "IMPORTANCE")),
    any_layer="troncon_(de_route|de_voie_ferree|hydrographique)|surface_hydrographique",
    layers={
        "buildings": ("(^|:)batiment$",),
        "streets": ("troncon_de_route$",),
        "barriers": ("(troncon_de_voie_ferree|troncon_hydrographique|surface_hydrographique)$",),
    },
    things=(
        Codes((LAYER_NAME,), {Thing.OTHER: ".*(voie_ferree|hydrographique).*"}),
        Codes(
            ("nature",),
            {
                Thing.MOTORWAY: "type autoroutier|bretelle",
                Thing.FOOTPATH: "sentier|escalier|piste cyclable",
                Thing.STREET: "route .*|chemin|rond-point",
                Thing.OTHER: "bac ou liaison maritime",
            },
        ),
    ),
    states=(Codes(("etat_de_l_objet", "ETAT"), {State.GONE: "en ruine", State.PLANNED: "en projet"}),),
    uses=(
        Codes(("usage_2", "USAGE2"), {Use.HOME: "residentiel"}),
        Codes(("nombre_de_logements",), {Use.HOME: r"[1-9]\d*"}),
        Codes(
            ("usage_1", "USAGE1"),
            {
                Use.HOME: "residentiel",
                Use.UNKNOWN: "indifferencie",
                Use.OTHER: "annexe|commercial et services|industriel|sportif|religieux|agricole",
            },
        ),
    ),
    levels=(Codes(("position_par_rapport_au_sol", "POS_SOL"), {level: str(level) for level in (-2, -1, 1, 2, 3)}),),
    barriers=(
        Codes((LAYER_NAME,), {RAILWAY: ".*voie_ferree.*", WATER: ".*surface_hydro.*", STREAM: ".*troncon_hydro.*"}),
        Codes(("nature",), {ROAD: "type autoroutier"}),
    ),
    storeys=("nombre_d_etages", "NB_ETAGES"),
)
ALKIS = DataSet(
    "ALKIS",
    marks=(("gebaeudefunktion",), ("gfkzshh",), ("GFK",), ("funktion", "gebnutzbez")),
    any_layer="(?<![a-z])ax_[a-z]",
    layers={"buildings": ("ax_gebaeude$",), "parcels": ("ax_flurstueck$",)},
    things=(Codes((LAYER_NAME,), {Thing.BUILDING: ".*ax_gebaeude.*", Thing.OTHER: ".*ax_flurstueck.*"}),),
    uses=(
        Codes(
            ("gebaeudefunktion", "gfkzshh", "GFK", "funktion"),
            {
                Use.HOME: r"(31001_)?(1[012]\d\d|23[12]0|3100)|.*wohn(haus|gebaude|heim|en|-).*|(bauern|forst)haus"
                "|(kinder|senioren|schwesternwohn|schulland)heim",
                Use.UNKNOWN: "(31001_)?9998|nach quellenlage.*",
                Use.OTHER: r"(\d{5}_)?\d{4}",
            },
            Use.OTHER,
        ),
    ),
    storeys=("anzahlDerOberirdischenGeschosse", "anzahlgs"),
)
BAG = DataSet(
    "BAG",
    marks=(("gebruiksdoel",), ("pandstatus",), ("bouwjaar", "status"), ("oorspronkelijkBouwjaar",)),
    layers={"buildings": ("(^|:)pand$", r"^\d{4}pnd\d{8}")},
    ended=("eindGeldigheid", "eindRegistratie", "tijdstipInactief", "tijdstipNietBagLV"),
    states=(
        Codes(
            ("pandstatus", "status"),
            {
                State.GONE: "pand (gesloopt|ten onrechte opgevoerd)|niet gerealiseerd pand",
                State.PLANNED: "bouwvergunning verleend",
            },
        ),
    ),
    uses=(
        Codes(("gebruiksdoel",), {Use.HOME: ".*woonfunctie.*", Use.OTHER: ".*functie.*"}),
        Codes(("aantal_verblijfsobjecten",), {Use.OTHER: "0", Use.UNKNOWN: r"\d+"}),
    ),
)
INSPIRE = DataSet(
    "INSPIRE",
    marks=(("conditionOfConstruction",), ("currentUse",)),
    states=(Codes(("conditionOfConstruction",), {State.GONE: ".*(ruin|demolished)", State.PLANNED: ".*projected"}),),
    uses=(
        Codes(
            ("currentUse",),
            {Use.HOME: ".*residen.*", Use.OTHER: ".*(agriculture|industrial|office|retail|services|ancillary)"},
        ),
    ),
)
MOTORWAY_WORDS = "motorway|freeway|expressway|autostrada|droga ekspresowa|autosnelweg|(bundes)?autobahn|autoroute"
"""Words that mark a motorway in any field of a street layer that we do not know."""
OWN_KIND = ("kind", "type", "typ", "rodzaj", "category", "kategoria", "Layer")
OWN_BARRIERS = {
    RIVER: "river|canal|rzeka|kanal",
    STREAM: "stream|strumien|potok|struga|ciek",
    DITCH: "ditch|drain|row|row melioracyjny",
    WATER: OSM_BARRIERS[WATER] + "|woda|staw|jezioro",
    RAILWAY: OSM_BARRIERS[RAILWAY] + "|railway|kolej|tory|linia kolejowa",
    ROAD: OSM_BARRIERS[ROAD] + "|road|droga( (krajowa|wojewodzka|ekspresowa))?|autostrada",
    BRIDGE: "bridge|most",
}
NEITHER_HOUSE_NOR_STREET = "|".join(
    [
        *(OWN_BARRIERS[kind] for kind in (RIVER, STREAM, DITCH, WATER, RAILWAY)),
        "plot|parcel|dzialka|forest|las|field|pole",
    ]
)
OWN = DataSet(
    "",
    marks=((),),
    things=tuple(Codes((name,), {Thing.OTHER: NEITHER_HOUSE_NOR_STREET}) for name in OWN_KIND),
    states=(
        Codes(
            ("status",),
            {
                State.GONE: "ruins?|ruina|demolished|(rozebran|zburzon|wyburzon)[aey]",
                State.PLANNED: "planned|proposed|(prognozowan|planowan|projektowan)[aey]",
            },
        ),
    ),
    barriers=(Codes(("kind",), OWN_BARRIERS), Codes(("Layer",), OWN_BARRIERS)),
)
"""Plain words, in a layer of the user's own."""
DATA_SETS = (BDOT10K, EGIB, BD_TOPO, ALKIS, BAG, INSPIRE, OVERTURE, GEOFABRIK, OSM)

PAVED = (
    "paved|asphalt|concrete(:plates|:lanes)?|paving_stones|sett|(unhewn_)?cobblestone|chipseal"
    "|masa bitumiczna|asfalt|beton|bruk|klinkier|kostka( kamienna| prefabrykowana)?|plyty betonowe|bt|br|kl|kk|kp|mb"
)
UNPAVED = "unpaved|(fine_)?gravel|compacted|dirt|earth|pebblestone|ground|grass|sand|mud|grunt naturalny|zwir|tluczen"
"""Surfaces, in OpenStreetMap and in BDOT10k."""


def data_sets_in(layer: Layer) -> list[DataSet]:
    """Return the data sets that a layer is recognised as. It may be merged from several."""
    return [each for each in DATA_SETS if each.is_in(layer)]


def credited_for(layer: Layer) -> list[str]:
    """Return the names of a layer's data sets. Anyone may use OpenStreetMap's tags, so only its ids prove it."""
    has_ids = any(layer.find(name) is not None for name in ("osm_id", "osm_way_id", "@id", "other_tags"))
    return [each.name for each in data_sets_in(layer) if each is not OSM or has_ids]


def fields_for(layer: Layer, aspect: str) -> list[Codes]:
    """Return the fields by which a layer's data sets tell one `aspect`, such as "uses"."""
    known = [codes for each in data_sets_in(layer) for codes in getattr(each, aspect)]
    return [*OWN.barriers, *known] if aspect == "barriers" else [*known, *getattr(OWN, aspect)]
