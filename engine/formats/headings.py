"""The names that files give to each field, as ``heading_key`` spells them, best first."""

from .cells import LATITUDE_KEYS, LONGITUDE_KEYS

MORE_ATTRIBUTES = "more_attributes"
"""Holds, as JSON, the attributes that a format cannot write as they are."""

_SIDES = (
    *(("source", "target"), ("from", "to"), ("start", "end"), ("source", "destination"), ("origin", "destination")),
    *(("src", "dst"), ("src", "dest"), ("src", "tgt"), ("source", "dest"), ("a", "b"), ("a", "z"), ("1", "2")),
    *(("u", "v"), ("von", "nach")),
)
_PLACES = ("node", "site", "end", "city", "pop", "location", "point", "endpoint")


Pairs = dict[str, list[tuple[str, int]]]
"""For the key of a first end, each key that its partner may have, with the pair's rank."""


def _pairs(*nouns: str) -> Pairs:
    """Like ("nodea", "nodeb"), ("fromsite", "tosite") and ("sitealat", "siteblat")."""
    patterns = [pattern for noun in nouns for pattern in (noun + "{}", "{}" + noun)]
    patterns += [p for noun in nouns for place in _PLACES for p in (place + "{}" + noun, "{}" + place + noun)]
    pairs = ((pattern.format(first), pattern.format(second)) for pattern in patterns for first, second in _SIDES)
    found: Pairs = {}
    for rank, (first, second) in enumerate(dict.fromkeys(pairs)):
        if not first.isdigit():
            found.setdefault(first, []).append((second, rank))
    return found


END_PAIRS = _pairs("id", "", "code", "name")
LATITUDE_PAIRS = _pairs("lat", "latitude", "latdeg", "latitudedeg")
LONGITUDE_PAIRS = _pairs("lon", "longitude", "lng", "long", "londeg", "longitudedeg")
X_PAIRS, Y_PAIRS = _pairs("x"), _pairs("y")

_LENGTHS: tuple[str, ...] = (
    "length",
    "distance",
    "dist",
    "len",
    "lengthin",
    "distancein",
    "laenge",
    "lange",
    "longueur",
)
_LENGTHS += tuple(f"{kind}length" for kind in ("route", "fibre", "fiber", "cable", "link", "span"))
_UNITS_KM = {"km": 1.0, "kms": 1.0, "kilometres": 1.0, "kilometers": 1.0, "m": 1e-3, "metres": 1e-3, "meters": 1e-3}
_UNITS_KM |= {"mi": 1.609344, "miles": 1.609344}
LENGTH_UNITS_KM = {word + unit: km for unit, km in _UNITS_KM.items() for word in _LENGTHS}
LENGTH_UNITS_KM |= {"km": 1.0, "routekm": 1.0, "miles": 1.609344}
LENGTHS_WITHOUT_UNIT = frozenset(_LENGTHS)


def _qualified(*words: str) -> tuple[str, ...]:
    """Like "sitelatitude" and "latitudedd"."""
    before = [owner + word for owner in ("site", "node", "pop", "geo", "gps") for word in words]
    return (*before, *(word + unit for unit in ("deg", "degrees", "dd", "wgs84") for word in words))


# A Shapefile cuts names to ten characters.
NODE_KEYS = {
    "id": ("id", "nodeid", "siteid"),
    "name": ("name", "label", "nodename", "sitename"),
    "lon": (*LONGITUDE_KEYS, *_qualified("longitude", "lon", "lng", "long")),
    "lat": (*LATITUDE_KEYS, *_qualified("latitude", "lat")),
    "x": ("x", "xcoord", "xcoordinate", "easting", "pointx"),
    "y": ("y", "ycoord", "ycoordinate", "northing", "pointy"),
    "point": ("pos", "coordinates", "coords", "position", "latlon", "latlng", "latlong", "lonlat", "lnglat"),
    "wkt": ("wkt", "geometry", "geom", "thegeom"),
    "team_cost": ("teamcost",),
    "upgrade": ("upgrade",),
    "estimated": ("estimated",),
}
LINK_KEYS = {
    "id": ("id", "linkid", "edgeid", "spanid"),
    "name": ("name", "label", "linkname"),
    "wkt": NODE_KEYS["wkt"],
    "length_km": tuple(LENGTH_UNITS_KM),
    "availability": (
        "availability",
        "availabili",
        "avail",
        "availabilitypercent",
        "availabilitypct",
        "linkavailability",
    ),
    "upgrade_cost": ("upgradecost", "upgradeco"),
    "upgrade": ("upgrade",),
}
TABLE_NODE_KEYS = NODE_KEYS | {
    "id": (*NODE_KEYS["id"], "code", "sitecode", "nodecode", "popid", "node", "site", "pop"),
    "name": (*NODE_KEYS["name"], "node", "site", "pop", "city", "cityname", "town", "location", "place", "nom"),
}
TABLE_LINK_KEYS = LINK_KEYS | {"id": (*LINK_KEYS["id"], "link", "edge", "span")}
DEMAND_KEYS = {"availability": LINK_KEYS["availability"], "distance_km": ("distancekm", "separationkm")}

END_FIELDS = ("source", "target", "source_lon", "source_lat", "target_lon", "target_lat")
CHOOSABLE_FIELDS = (
    *("id", "name", "lon", "lat", "team_cost"),
    *(*END_FIELDS, "link_id", "length_km", "availability", "upgrade_cost"),
)
"""What ``ImportOptions.columns`` may name. ``id`` and ``name`` are a node's."""

ID_KEYS = frozenset({*NODE_KEYS["id"], *LINK_KEYS["id"]})
NAMING_KEYS = frozenset(
    {*ID_KEYS, *NODE_KEYS["name"], *LINK_KEYS["name"], *END_PAIRS}
    | {second for partners in END_PAIRS.values() for second, _ in partners}
)
"""Their values name a node or a link, so they are text even where they look like numbers."""
PAIRED_KEYS = frozenset(
    key
    for pairs in (END_PAIRS, LATITUDE_PAIRS, LONGITUDE_PAIRS, X_PAIRS, Y_PAIRS)
    for first, partners in pairs.items()
    for key in (first, *(second for second, _ in partners))
)
KNOWN_KEYS = frozenset(
    {key for fields in (TABLE_NODE_KEYS, TABLE_LINK_KEYS, DEMAND_KEYS) for keys in fields.values() for key in keys}
    | PAIRED_KEYS
    | {"element", "moreattributes", "generator"}
)
