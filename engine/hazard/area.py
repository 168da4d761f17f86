"""The area around a network: its box, the disaster to assume in it, and names for its places."""

import math

import numpy as np

from ..arrays import Floats, row_starts
from ..geo.sphere import EARTH_RADIUS_KM, Point, arc_km, lon_lat_deg, unit_vectors
from ..memo import Memo
from ..network.network import Network
from .layers import Box, DiscLayer

DEGREE_KM = math.radians(EARTH_RADIUS_KM)
LEAST_LENGTH_IN_WIDTHS = 10
"""Makes a corridor. Links that only cross or meet stay close for less than this, unless the angle is very sharp."""

_STEP_KM = 20.0
_USUAL_RADII_KM = (100.0, 50.0, 20.0, 10.0, 5.0, 2.0, 1.0)
_diagonals_km: Memo[float] = Memo(4)


def box_around(network: Network, margin_km: float) -> Box:
    """The narrowest box of longitudes and latitudes that holds every place within ``margin_km`` of the network."""
    points_deg = np.vstack([network.positions_deg, _along_links_deg(network)]) if network.nodes else np.zeros((1, 2))
    margin_deg = margin_km / DEGREE_KM
    farthest_deg = float(np.abs(points_deg[:, 1]).max())
    south = max(-90.0, float(points_deg[:, 1].min()) - margin_deg)
    north = min(90.0, float(points_deg[:, 1].max()) + margin_deg)
    if farthest_deg + margin_deg >= 89:
        return -180.0, south, 180.0, north
    lon_deg = np.sort(points_deg[:, 0])
    gaps_deg = np.diff(lon_deg, append=lon_deg[0] + 360)
    widest = int(gaps_deg.argmax())
    side_deg = math.degrees(math.asin(math.sin(math.radians(margin_deg)) / math.cos(math.radians(farthest_deg))))
    width_deg = 360 - float(gaps_deg[widest]) + 2 * side_deg
    # A gap this narrow is only the step between two points of a link that goes round the world.
    if width_deg >= 360 - _STEP_KM / DEGREE_KM / math.cos(math.radians(farthest_deg)):
        return -180.0, south, 180.0, north
    west = (float(lon_deg[(widest + 1) % len(lon_deg)]) - side_deg + 180) % 360 - 180
    return west, south, west + width_deg, north


def _along_links_deg(network: Network) -> Floats:
    """Points along every link at once; link by link would hold up the window on a large network."""
    lines = network.polylines
    first = np.delete(np.arange(len(lines.vertex)), lines.start[1:] - 1)
    length_km = arc_km(lines.vertex[first], lines.vertex[first + 1])
    steps = np.ceil(length_km / _STEP_KM).astype(np.int64)
    arc = np.repeat(np.arange(len(first)), steps)
    angle = length_km[arc, None] / EARTH_RADIUS_KM
    done = angle * ((np.arange(len(arc)) - row_starts(steps)[arc]) / steps[arc])[:, None]
    return lon_lat_deg(np.sin(angle - done) * lines.vertex[first[arc]] + np.sin(done) * lines.vertex[first[arc] + 1])


def area_of(layer: DiscLayer, network: Network) -> Box:
    return layer.area_deg or box_around(network, layer.radius_km)


def box_km2(box: Box) -> float:
    west, south, east, north = map(math.radians, box)
    return EARTH_RADIUS_KM**2 * (east - west) * (math.sin(north) - math.sin(south))


def box_sides_km(box: Box) -> tuple[float, float]:
    west, south, east, north = box
    return (east - west) * DEGREE_KM * math.cos(math.radians((south + north) / 2)), (north - south) * DEGREE_KM


def usual_radius_km(network: Network) -> float:
    """100 km, or the round figure below a tenth of a smaller network's diagonal."""
    diagonal_km = _diagonals_km.get(network.geometry_key, lambda: math.hypot(*box_sides_km(box_around(network, 0.0))))
    return next((radius_km for radius_km in _USUAL_RADII_KM if radius_km <= diagonal_km / 10), 0.5)


def assumed_layer(network: Network) -> DiscLayer:
    return DiscLayer(name="Disaster anywhere", radius_km=usual_radius_km(network))


def place_text(network: Network, point_deg: Point) -> str:
    """Like "at Naples" or "62 km NE of Naples"."""
    if not network.nodes:
        return f"at longitude {point_deg[0]:.2f}, latitude {point_deg[1]:.2f}"
    point, nodes = unit_vectors(point_deg), unit_vectors(network.positions_deg)
    away_km = arc_km(nodes, point)
    nearest = int(away_km.argmin())
    node = network.nodes[nearest]
    if away_km[nearest] < 1:
        return f"at {node.label}"
    east = unit_vectors((node.lon_deg + 90, 0.0))
    bearing_deg = np.degrees(np.arctan2(point @ east, point @ np.cross(nodes[nearest], east)))
    direction = ("N", "NE", "E", "SE", "S", "SW", "W", "NW")[round(float(bearing_deg) / 45) % 8]
    return f"{away_km[nearest]:,.0f} km {direction} of {node.label}"
