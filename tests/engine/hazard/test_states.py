import math
import random
from collections import Counter

import numpy as np
import pytest
from msgspec.structs import replace

from tests.engine.hazard import oracle
from tests.engine.hazard.oracle import box, sets, table
from tests.networks import build, move_node, random_project, sample
from twinpath.engine.control import Cancelled, Control
from twinpath.engine.errors import InputError
from twinpath.engine.hazard.combine import failure_states, known_failure_states
from twinpath.engine.hazard.events import Earthquake, Region, RiskGroup
from twinpath.engine.hazard.layers import (
    CatalogueLayer,
    DiscLayer,
    GridLayer,
    GroupLayer,
    RegionLayer,
    TableLayer,
    links_digest,
)
from twinpath.engine.network import edit
from twinpath.engine.network.project_file import decode_project, encode_project
from twinpath.engine.routing.pair import best_pair
from twinpath.engine.routing.result import PairQuery

SAFEST = PairQuery(goal="safest")


def groups(name="g", field="probability", layer=None, **chances):
    listed = tuple(RiskGroup(links=tuple(key[1:]), **{field: chance}) for key, chance in chances.items())
    return GroupLayer(name=name, groups=listed, **(layer or {}))


def brute_force(project, equation, tolerance, quakes):
    network, expected = project.network, Counter()
    away_km = oracle.distances_km(
        [quake[:2] for quake in quakes], [oracle.points_along(network, k) for k in network.links]
    )
    for (_, _, magnitude, depth_km, chance), row in zip(quakes, away_km, strict=True):
        felt = [oracle.intensity(equation, magnitude, km, depth_km) for km in row]
        expected[frozenset(link.id for link, i in zip(network.links, felt, strict=True) if i >= tolerance)] += chance
    del expected[frozenset()]
    assert len(expected) > 5
    return dict(expected)


@pytest.mark.parametrize(("seed", "equation"), list(enumerate(["europe", "usa", "global"])))
def test_a_catalogue_agrees_with_brute_force(seed, equation):
    project, rng = random_project(seed), random.Random(seed)
    rows = [(rng.uniform(0, 8), rng.uniform(45, 51), rng.uniform(4, 8), rng.uniform(0, 40)) for _ in range(150)]
    quakes = tuple(Earthquake(lon, lat, magnitude, None, depth) for lon, lat, magnitude, depth in rows)
    layer = CatalogueLayer(name="c", equation=equation, tolerance=5.5, earthquakes=quakes)
    assert table(project, layer) == pytest.approx(brute_force(project, equation, 5.5, [(*r, 1 / 150) for r in rows]))


def test_a_grid_agrees_with_brute_force():
    project, rng = random_project(5), random.Random(5)
    cells = [(lon + 0.5, lat + 0.5, rng.random(), rng.randrange(2)) for lon in range(8) for lat in range(45, 51)]
    lon_deg, lat_deg, rate, mix = zip(*cells, strict=True)
    magnitudes, mixes = (5.0, 6.0, 7.0, 8.0), ((0.7, 0.2, 0.1, 0.0), (0.4, 0.3, 0.2, 0.1))
    fields = {
        "lon_deg": lon_deg,
        "lat_deg": lat_deg,
        "rate": rate,
        "mix": mix,
        "magnitudes": magnitudes,
        "mixes": mixes,
    }
    layer = GridLayer(name="g", equation="europe", cell_deg=1, years=5, min_magnitude=6, **fields)
    quakes = [(x, y, magnitudes[m], 10, r * mixes[k][m] / 5) for x, y, r, k in cells for m in (1, 2, 3) if mixes[k][m]]
    assert table(project, layer) == pytest.approx(brute_force(project, "europe", 6, quakes))
    total = 5 * sum(quake[4] for quake in quakes)
    as_shares = {links: 5 * rate / total for links, rate in table(project, layer).items()}
    assert table(project, edit.changed(layer, years=None)) == pytest.approx(as_shares)


def test_filters_and_yearly_rates_of_a_catalogue(square):
    rows = [(10.5, 40, 6, 1900.0), (10.5, 41, 6, 1950.5), (10.5, 41, 3, 1960.0), (11, 40.5, 6, 2000.0), (0, 0, 6, None)]
    layer = CatalogueLayer(name="c", equation="europe", earthquakes=tuple(Earthquake(*row) for row in rows))
    assert table(square, layer) == pytest.approx(sets(_0=0.2, _2=0.2, _1=0.2))
    assert table(square, edit.changed(layer, first_year=1950, min_magnitude=5)) == pytest.approx(sets(_2=0.5, _1=0.5))
    assert table(square, edit.changed(layer, last_year=1950, per_year=True)) == pytest.approx(
        sets(_0=1 / 51, _2=1 / 51)
    )
    with pytest.raises(InputError, match="spans no time"):
        edit.changed(layer, first_year=2050, per_year=True)


@pytest.mark.parametrize("radius_km", [2, 50, 900])
@pytest.mark.parametrize(
    "ends", [((10, 40), (10, 45)), ((176, -20), (-177, -16)), ((0, 87), (170, 86)), ((0, 0), (9, 0))]
)
def test_the_disc_hits_a_link_as_often_as_its_area_says(ends, radius_km):
    project = build(dict(zip("ab", ends, strict=True)), ["ab"])
    angle, length = radius_km / 6371, oracle.SPHERE.inv(*ends[0], *ends[1])[2] / 6371
    share_of_earth = (2 * length * math.sin(angle) + 2 * math.pi * (1 - math.cos(angle))) / (4 * math.pi)
    layer = DiscLayer(name="d", radius_km=radius_km, area_deg=(-180, -90, 180, 90))
    assert table(project, layer) == pytest.approx(sets(_0=share_of_earth), rel=3e-3)


def test_the_disc_hits_two_crossing_links_as_often_as_their_square_says():
    project = build({"w": (-2, 0), "e": (2, 0), "s": (0, -2), "n": (0, 2)}, ["we", "sn"])
    area_km2 = 6371**2 * math.radians(10) * 2 * math.sin(math.radians(5))
    both = table(project, DiscLayer(name="d", radius_km=20, area_deg=(-5, -5, 5, 5)))[frozenset("01")]
    assert both == pytest.approx(40**2 / area_km2, rel=3e-3)


@pytest.mark.parametrize("ends", [((176, -20), (-177, -16)), ((0, 87), (170, 86)), ((-70, 60), (20, 60))])
def test_the_default_area_holds_all_that_can_reach_the_network(ends):
    from twinpath.engine.hazard.area import area_of, box_km2

    project, layer = build(dict(zip("ab", ends, strict=True)), ["ab"]), DiscLayer(name="d", radius_km=100)
    struck_km2 = 200 * oracle.SPHERE.inv(*ends[0], *ends[1])[2] + math.pi * 100**2
    area_km2 = box_km2(area_of(layer, project.network))
    assert table(project, layer)[frozenset("0")] * area_km2 == pytest.approx(struck_km2, rel=3e-3)
    assert area_km2 < 7 * struck_km2


def test_regions_have_holes_and_parts_and_links_follow_great_circles(square):
    around_all_but_west = (box(9, 39, 12, 42), box(9.5, 39.5, 10.5, 41.5))
    regions = (
        Region(polygons_deg=(around_all_but_west,), probability=0.1),
        Region(polygons_deg=((box(10.4, 39.9, 10.6, 40.1),), (box(10.4, 40.9, 10.6, 41.1),)), probability=0.2),
        Region(polygons_deg=((box(10.2, 40.2, 10.8, 40.8),),), probability=0.3),
        Region(centre_deg=(11, 41), radius_km=1, probability=0.15),
        Region(polygons_deg=((box(9, 39, 10, 40),),), probability=0.05),
    )
    assert table(square, RegionLayer(name="r", regions=regions)) == sets(_012=0.1, _02=0.2, _12=0.15, _03=0.05)
    ocean = build({"a": (150, 50), "b": (-130, 50)}, ["ab"])
    for shape, struck in ((box(185, 56, 195, 59), 1), (box(-175, 56, -165, 59), 1), (box(185, 49, 195, 51), 0)):
        assert len(table(ocean, RegionLayer(name="r", regions=(Region(polygons_deg=((shape,),)),)))) == struck


def test_regions_without_figures_are_equally_likely_and_say_so(square):
    layer = RegionLayer(
        name="r", regions=tuple(Region(centre_deg=(10.5, lat), radius_km=5) for lat in (40, 41, 60, 61))
    )
    assert table(square, layer) == sets(_0=0.25, _2=0.25)
    assert "equally likely" in failure_states(replace(square, hazards=(layer,))).assumed


def test_weights_share_the_next_disaster_and_multiply_rates(square):
    assert table(square, groups(_0=0.4, layer={"weight": 3}), groups(_0=0.2, _1=0.8)) == pytest.approx(
        sets(_0=0.35, _1=0.2)
    )
    yearly = groups("a", "annual_rate", {"weight": 3}, _0=2.0), groups("b", layer={"disasters_per_year": 4}, _1=0.5)
    assert table(square, *yearly) == sets(_0=6.0, _1=2.0)
    assert table(square, groups(_0=0.4, layer={"hidden": True}), groups(_1=1, layer={"ignored": True})) == sets(_0=0.4)


def test_the_two_bases_are_never_added(square):
    project = replace(square, hazards=(groups("floods", "annual_rate", _0=0.1), groups("ducts", _1=0.5)))
    with pytest.raises(InputError, match=r"'floods'.*cannot be added.*'ducts'"):
        best_pair(project, "a", "c", SAFEST)
    assert best_pair(project, "a", "c").joint_failure_probability is None


def test_only_safest_falls_back_on_the_labelled_assumption(square):
    assert known_failure_states(square) is None
    assert "assumption" in best_pair(square, "a", "c", SAFEST).hazard_assumed
    with pytest.raises(InputError, match="schematic"):
        failure_states(edit.update_network(square, schematic=True))


def test_states_follow_an_edit_and_an_imported_table_goes_stale(square):
    circle = RegionLayer(name="r", regions=(Region(centre_deg=(12, 40), radius_km=10),))
    project = replace(square, hazards=(circle,))
    assert table(project) == {}
    assert table(move_node(project, "b", 12, 40)) == sets(_01=1.0)
    assert table(edit.delete(replace(square, hazards=(groups(_012=0.5),)), links=["1"])) == sets(_02=0.5)

    imported = TableLayer(name="t", made_for=links_digest(square.network), states=groups(_03=0.5).groups)
    project = replace(square, hazards=(imported,))
    assert best_pair(edit.rename_node(project, "a", "Alpha"), "a", "c").joint_failure_probability == 0.5
    for edited in (move_node(project, "b", 12, 40), edit.add_link(project, "a", "c")):
        assert best_pair(edited, "a", "c").joint_failure_probability is None
        with pytest.raises(InputError, match="stale"):
            best_pair(edited, "a", "c", SAFEST)


def test_the_digest_in_saved_tables_never_changes(square):
    assert links_digest(square.network) == "addb6ed3c936f7605974581f382f9d1a"


def test_an_edit_that_moves_nothing_reuses_the_states():
    project = sample("italy")
    assert failure_states(edit.rename_node(project, "0", "Elsewhere")) is failure_states(project)


def test_a_cancelled_computation_leaves_nothing_behind(square):
    project, control = replace(square, hazards=(DiscLayer(name="d", radius_km=7.25),)), Control()
    control.cancel()
    with pytest.raises(Cancelled):
        failure_states(project, control)
    assert len(failure_states(project)) == 8


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: groups(_0=1.2), "between 0 and 1"),
        (lambda: groups(_0=np.nan), "between 0 and 1"),
        (lambda: groups(_0=0.5, _1=0.4, _2=0.3, _3=0.1), "1.2 by row 3"),
        (lambda: GroupLayer(name="g", groups=(RiskGroup(probability=0.1), RiskGroup(annual_rate=1))), "row 2 has an"),
        (lambda: Region(centre_deg=(0, 0)), "centre and a radius"),
        (lambda: DiscLayer(name="d", radius_km=0), "above 0"),
        (lambda: DiscLayer(name="d", radius_km=1, weight=-1), "weight"),
        (lambda: CatalogueLayer(name="c", min_magnitude=6, max_magnitude=5), "backwards"),
    ],
)
def test_impossible_layers_are_refused(make, message):
    with pytest.raises(InputError, match=message):
        make()


def test_every_kind_of_layer_survives_the_project_file(square):
    layers = (
        *sample("italy").hazards,
        RegionLayer(name="r", hidden=True, regions=(Region(polygons_deg=((box(1, 2, 3, 4),),), annual_rate=2),)),
        groups(_01=0.5),
        TableLayer(name="t", made_for="x", states=groups(_0=0.1).groups, notes=("n",)),
        DiscLayer(name="d", radius_km=5, area_deg=(170, 0, 190, 10)),
        CatalogueLayer(name="c", first_year=1900, earthquakes=(Earthquake(1, 2, 5, 1950.5, 7, "Here"),)),
    )
    project = replace(square, hazards=layers)
    assert decode_project(encode_project(project), "p") == project
