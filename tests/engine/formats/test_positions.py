"""Missing, swapped and pixel coordinates."""

import numpy as np
import pytest

from tests.engine.formats.ring import write
from twinpath.engine.errors import InputError
from twinpath.engine.formats.layout import draw_graph
from twinpath.engine.formats.opening import open_network
from twinpath.engine.formats.options import ImportOptions
from twinpath.engine.geo.sphere import distance_km


def chain(tmp_path, points, axes="lon,lat", names=None, **options):
    names = names or [f"n{index}" for index in range(len(points))]
    rows = [
        f"{name},{point[0]},{point[1]}" if point else f"{name},," for name, point in zip(names, points, strict=True)
    ]
    write(tmp_path, "nodes.csv", "\n".join([f"id,{axes}", *rows]))
    links = "\n".join(["from,to", *(f"{a},{b}" for a, b in zip(names[:-1], names[1:], strict=True))])  # noqa: RUF007
    return open_network(write(tmp_path, "links.csv", links), ImportOptions(**options))


def test_a_node_without_coordinates_lies_between_its_neighbours_even_across_the_antimeridian(tmp_path):
    opened = chain(tmp_path, [(176, -18), (178, -18), None, (-178, -18), None])
    nodes = opened.project.network.nodes
    assert [node.estimated for node in nodes] == [False, False, True, False, True]
    assert distance_km(nodes[2].position_deg, (180, -18)) < 40
    assert 1 < distance_km(nodes[4].position_deg, nodes[3].position_deg) < 40
    assert "n2 and n4" in opened.warnings[-1]


@pytest.mark.parametrize(
    "points",
    [
        [None] * 4,
        [(0, 0)] * 4,
        [(283, 248), (451, 201), (56, 31)],
        [(i, i * i % 7) for i in range(12)],
        [(0.1, -0.9), (1, 0.3), (-0.4, 0.2)],
    ],
)
def test_no_coordinates_or_pixels_give_a_schematic(points, tmp_path):
    opened = chain(tmp_path, points, "x,y")
    network = opened.project.network
    assert network.schematic
    assert "schematic" in opened.warnings[-1]
    assert len({node.position_deg for node in network.nodes}) == len(points)
    assert not any(node.estimated for node in network.nodes)


def test_a_guessed_schematic_can_be_overruled(tmp_path):
    network = chain(tmp_path, [(i, 40 + i % 3) for i in range(12)], "x,y", coordinates="degrees").project.network
    assert (network.schematic, network.nodes[4].position_deg) == (False, (4, 41))


def test_metres_need_their_system(tmp_path):
    points = [(500000, 0), (500000, 110530.16)]
    assert "--crs" in chain(tmp_path, points, "easting,northing").warnings[-1]
    assert chain(tmp_path, points, "easting,northing").project.network.schematic is True
    network = chain(tmp_path, points, "easting,northing", crs="EPSG:32631").project.network
    np.testing.assert_allclose(network.positions_deg, [(3, 0), (3, 1)], atol=1e-5)


def test_latitudes_beyond_90_are_swapped_back_unless_there_is_only_one(tmp_path):
    opened = chain(tmp_path, [(35.7, 139.7), (34.7, 135.5), (33.6, 130.4)])
    assert opened.project.network.nodes[0].position_deg == (139.7, 35.7)
    assert "swapped" in opened.warnings[-1]
    with pytest.raises(InputError, match=r"row 3.*may be swapped"):
        chain(tmp_path, [(10.5, 50), (11, 95.1), (12, 52)])


@pytest.mark.parametrize(
    ("points", "names"),
    [
        ([(48.9, 2.4), (45.8, 4.8), (47.2, -1.6), (44.8, -0.6), (50.6, 3.1), (49.3, 4.0)], None),
        ([(41.9, 12.5), (40.85, 14.27), (41.12, 16.87)], ["Rome", "Naples", "Bari"]),
        ([(12.5, 41.9), (14.3, 40.9), (16.9, 41.1), (43.8, 11.2), (11.3, 44.5)], None),
    ],
    ids=["at sea", "known cities", "one row"],
)
def test_coordinates_that_look_swapped_get_a_warning_and_stay(points, names, tmp_path):
    opened = chain(tmp_path, points, names=names)
    assert "look swapped" in opened.warnings[-1]
    assert [node.position_deg for node in opened.project.network.nodes] == points


def test_zeros_in_place_of_a_blank_get_a_warning(tmp_path):
    assert "at 0, 0: n1" in chain(tmp_path, [(2.4, 48.9), (0, 0), (-1.6, 47.2), (3.1, 50.6)]).warnings[-1]


def test_right_coordinates_get_no_warning(tmp_path):
    points = [(2.4, 48.9), (4.8, 45.8), (-1.6, 47.2), (-61.5, 16.2), (3.1, 50.6)]
    assert chain(tmp_path, points).warnings == ("Read 5 nodes from nodes.csv.",)
    swapped = chain(tmp_path, [point[::-1] for point in points], coordinates="swapped")
    assert [node.position_deg for node in swapped.project.network.nodes] == points


def test_western_longitudes_without_their_sign(tmp_path):
    points, names = [(84.4, 33.8), (71.1, 42.4), (87.6, 41.9)], ["Atlanta", "Boston", "Chicago"]
    assert chain(tmp_path, points, "x,y", names).project.network.nodes[0].lon_deg == -84.4
    labelled = chain(tmp_path, points, "lon,lat", names)
    assert labelled.project.network.nodes[0].lon_deg == 84.4
    assert "--coordinates west" in labelled.warnings[-1]


def test_a_pacific_map_runs_past_180(tmp_path):
    assert chain(tmp_path, [(174.8, -36.9), (202.25, 21.3)]).project.network.nodes[1].lon_deg == -157.75


@pytest.mark.parametrize("count", [30, 400])
def test_a_drawn_ring_is_round(count):
    points = draw_graph(count, np.array([(i, (i + 1) % count) for i in range(count)]))
    radii = np.linalg.norm(points - points.mean(axis=0), axis=1)
    assert radii.min() > 0.8 * radii.max()
