"""From any coordinate reference system to longitude and latitude."""

import re

import numpy as np

from ..arrays import Floats
from ..errors import InputError

_CODE = re.compile(r"(?:(EPSG|ESRI)(?:[:/]+[\d.]*)?[:/ ]+)?(\d{4,6})$", re.IGNORECASE)
_HEIGHT_PART = re.compile(r"(?<=\d)(,crs:|\+)[\w:.]+$")
_OGC_CODES = {"84": "EPSG:4326", "83": "EPSG:4269", "27": "EPSG:4267"}
_GRID_FILE = re.compile(r"(grids|init|file)\s*=\s*(?!@null\b)|PARAMETERFILE|PROJ4_GRIDS|GEOIDMODEL", re.IGNORECASE)


def check_definition(crs: str) -> None:
    """A definition can name grid files, which the projection library would open."""
    if _GRID_FILE.search(crs):
        raise InputError(
            "The coordinate system refers to another file, which is never opened. Save the data as WGS 84."
        )


def to_degrees(points: Floats, crs: str) -> Floats:
    """(n, 2) eastings and northings as longitudes and latitudes. ``crs`` is a code like "EPSG:3857", or WKT."""
    crs = crs.strip()
    if "[" not in crs:
        crs = _HEIGHT_PART.sub("", crs)
        if ogc := re.search(r"CRS:?(84|83|27)h?$", crs, re.IGNORECASE):
            crs = _OGC_CODES[ogc[1]]
        code = _CODE.search(crs)
        if code is None:
            raise InputError(f"The coordinate system {crs[:80]!r} is not known. Name it by its code, like EPSG:3857.")
        crs = f"{(code[1] or 'EPSG').upper()}:{code[2]}"
        if crs == "EPSG:4326":
            return points
    check_definition(crs)
    import pyproj

    try:
        system = pyproj.CRS.from_wkt(crs) if "[" in crs else pyproj.CRS.from_string(crs)
        transformer = pyproj.Transformer.from_crs(system, "EPSG:4326", always_xy=True)
        degrees = np.column_stack(transformer.transform(points[:, 0].tolist(), points[:, 1].tolist()))
    except pyproj.exceptions.ProjError as error:
        raise InputError(
            f"The coordinate system {crs[:80]!r} cannot be placed on the Earth. Save the data as WGS 84."
        ) from error
    if not np.isfinite(degrees).all():
        raise InputError(
            f"Some coordinates lie outside their coordinate system, {system.name}. Check that it is right."
        )
    return degrees
