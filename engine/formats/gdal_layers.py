"""Shapefiles and GeoPackages, through GDAL.

GDAL follows paths and addresses that it finds in a file or its name. So it only ever sees a private copy under a
fixed name, whose signature has been checked.
"""

import re
import sqlite3
import tempfile
import warnings as python_warnings
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

import numpy as np
import shapely

from ..errors import InputError
from ..quantities import list_text
from . import limits
from .cells import heading_key
from .crs import check_definition
from .dbf_encoding import dbf_encoding, recoded
from .features import SHAPEFILE_SIDECARS, Feature, Layer
from .headings import END_PAIRS
from .options import ImportOptions
from .own_id import with_own_id
from .roles import role_in_name
from .source import Source
from .text import decode, json_safe

_SHAPE_SIGNATURE = b"\x00\x00\x27\x0a\x00\x00\x00\x00"
_DBF_VERSIONS = b"\x02\x03\x04\x05\x30\x31\x32\x83\x8b\xf5"


def shapefile_layer(source: Source, options: ImportOptions, warnings: list[str]) -> Layer:
    shapes = (source.sidecar(".shp") if source.suffix in SHAPEFILE_SIDECARS else None) or source
    table, system, page = (shapes.sidecar(suffix) for suffix in (".dbf", ".prj", ".cpg"))
    if not shapes.content.startswith(_SHAPE_SIGNATURE) or (table and table.content[:1] not in _DBF_VERSIONS):
        raise InputError("The Shapefile is damaged. Export it again.")
    if table is None:
        warnings.append(f"{shapes.stem}.dbf is missing, so the shapes have no names or attributes.")
    if system is None and options.crs is None:
        warnings.append(f"{shapes.stem}.prj is missing, so the coordinate system is not known.")
    with _private_folder() as folder:
        (folder / "layer.shp").write_bytes(shapes.content)
        index = shapes.sidecar(".shx")
        has_index = index is not None and index.content.startswith(_SHAPE_SIGNATURE)
        (folder / "layer.shx").write_bytes(index.content if index and has_index else _index(shapes.content))
        encoding = options.encoding
        if table:
            (folder / "layer.dbf").write_bytes(table.content)
            encoding = encoding or dbf_encoding(table.content, page.content if page else b"", warnings)
        features, _ = _read(folder / "layer.shp", shapes.name, page=encoding)
    return Layer(shapes.stem, features, decode(system.content).strip() or None if system else None, {})


def geopackage_layers(source: Source, warnings: list[str]) -> list[Layer]:
    with _private_folder() as folder:
        path = folder / "layers.gpkg"
        path.write_bytes(source.content)
        layers = []
        for name, key in _stored_tables(path, warnings).items():
            features, crs = _read(path, f"{source.name}, layer {name}", name, key)
            layers.append(Layer(name, features, None if crs is None or "Undefined" in crs[:40] else crs, {}))
    return layers


def _stored_tables(path: Path, warnings: list[str]) -> dict[str, str]:
    """The tables to read, with their primary keys. Views and virtual tables are programs, which could open files."""
    with closing(sqlite3.connect(path)) as database:
        schema = database.execute("SELECT name, type, sql FROM sqlite_master").fetchall()
        for name, kind, sql in schema:
            is_virtual = kind == "table" and not re.match(r"CREATE\s+TABLE", sql or "", re.IGNORECASE)
            is_index = re.fullmatch(r'CREATE VIRTUAL TABLE ("[^"]+"|\w+) USING rtree ?\([\w, ]+\)', sql or "", re.I)
            if (is_virtual and not is_index) or (kind == "view" and name.lower().startswith("gpkg_")):
                raise InputError(f"The table {name!r} is computed, not stored. Export the layers to a new GeoPackage.")
        tables = {name for name, kind, _ in schema if kind == "table"}
        if "gpkg_contents" not in tables:
            raise InputError("The database is not a GeoPackage. Export its layers as one.")
        for row in database.execute("SELECT * FROM gpkg_spatial_ref_sys"):
            check_definition(str(row))
        keys, views = {}, []
        stored = {name.lower(): name for name in tables}  # SQLite's names have no case
        for listed, kind in database.execute("SELECT table_name, data_type FROM gpkg_contents ORDER BY rowid"):
            if (name := stored.get(listed.lower())) is None:
                views += [listed] if kind == "features" else []
            elif kind == "features" or (kind == "attributes" and _lists_links(database, name)):
                key = database.execute("SELECT name FROM pragma_table_info(?) WHERE pk", (name,)).fetchone()
                keys[name] = key[0] if key else ""
    if views:
        warnings.append(f"Skipped {list_text(views)}: a view is computed, not stored. Export it as a layer of its own.")
    return keys


def _lists_links(database: sqlite3.Connection, table: str) -> bool:
    """Whether a table without geometry is named for links, and has their two ends."""
    columns = {heading_key(name) for (name,) in database.execute("SELECT name FROM pragma_table_info(?)", (table,))}
    has_ends = any(second in columns for first in columns for second, _ in END_PAIRS.get(first, ()))
    return has_ends and role_in_name(table) == "links"


def _read(
    path: Path, place: str, layer: str | None = None, key: str = "", page: str | None = None
) -> tuple[list[Feature], str | None]:
    from pyogrio import raw

    meta, fids, shapes, columns = raw.read(
        path,
        layer=layer,
        encoding=page and "ISO-8859-1",
        force_2d=True,
        datetime_as_string=True,
        return_fids=True,
        max_features=limits.MAX_ROWS + 1,
    )
    geometries = shapely.from_wkb(np.full(len(fids), None) if shapes is None else shapes, on_invalid="fix")
    limits.check_count(len(geometries), limits.MAX_ROWS, "features")
    if not np.isfinite(shapely.get_coordinates(geometries[~shapely.is_empty(geometries)])).all():
        raise InputError("A coordinate is not a number. Repair the geometries and export them again.")
    values = {
        recoded(str(name), page): [recoded(value, page) for value in json_safe(column)]
        for name, column in zip(meta["fields"], columns, strict=True)
    }
    features = []
    for i, (geometry, fid) in enumerate(zip(geometries, fids.tolist(), strict=True)):
        properties = {name: column[i] for name, column in values.items() if column[i] is not None}
        # GDAL keeps the primary key apart from the columns. Under its usual name it only counts the rows.
        if heading_key(key) == "id":
            properties = with_own_id(properties, fid, is_made_up=True)
        elif key.lower() not in ("", "fid"):
            properties = {key: fid} | properties
        shape = None if geometry is None or geometry.is_empty else geometry
        features.append(Feature(shape, properties, f"{place}, feature {i + 1}"))
    return features, meta["crs"]


def _index(shapes: bytes) -> bytes:
    """A missing .shx, rebuilt. Offsets and lengths count 16-bit words."""
    entries, offset = [], 50
    while 2 * offset + 8 <= len(shapes):
        length = shapes[2 * offset + 4 : 2 * offset + 8]
        entries.append(offset.to_bytes(4, "big") + length)
        offset += 4 + int.from_bytes(length, "big")
    return shapes[:24] + (50 + 4 * len(entries)).to_bytes(4, "big") + shapes[28:100] + b"".join(entries)


@contextmanager
def _private_folder() -> Iterator[Path]:
    with tempfile.TemporaryDirectory(prefix="twinpath-") as folder, python_warnings.catch_warnings():
        python_warnings.simplefilter("ignore")
        try:
            yield Path(folder)
        except InputError:
            raise
        except Exception as error:  # GDAL, GEOS and SQLite each have errors of their own
            cause = str(error).replace(folder, "").split(";")[0].rstrip(".")[:200]
            raise InputError(f"The file is damaged ({cause}). Export it again.") from error
