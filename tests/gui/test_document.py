import random
from pathlib import Path

import pytest

from tests.networks import move_node, random_project
from twinpath.engine.hazard.layers import DiscLayer
from twinpath.engine.network import edit
from twinpath.engine.network.elements import Demand
from twinpath.engine.network.project import SavedResult
from twinpath.engine.network.project_file import decode_project, encode_project
from twinpath.gui.document import Document, Selection


def random_edit(project, rng):
    nodes, links = list(project.network.node_index), list(project.network.link_index)
    point, amount = (rng.uniform(-180, 180), rng.uniform(-90, 90)), rng.uniform(1, 99)
    edits = [
        lambda: edit.add_node(project, *point),
        lambda: edit.update_assumptions(project, mttr_hours=amount),
        lambda: edit.update_settings(project, distance_km=amount),
        lambda: edit.changed(project, hazards=(*project.hazards[-1:], DiscLayer(name="Disc", radius_km=amount))),
        lambda: edit.changed(project, saved_results=(SavedResult("Kept", {"cost": amount}),)),
    ]
    if len(nodes) > 1:
        one, other = rng.sample(nodes, 2)
        edits += [
            lambda: edit.add_link(project, one, other),
            lambda: move_node(project, one, *point),
            lambda: edit.rename_node(project, one, f"Site {amount}"),
            lambda: edit.delete(project, nodes=[one]),
            lambda: edit.update_settings(project, source=one, target=other, distance_km=amount),
            lambda: edit.changed(project, demands=(*project.demands, Demand(one, other))),
        ]
    if links:
        some = rng.sample(links, min(2, len(links)))
        edits += [
            lambda: edit.reshape_link(project, some[0], [point]),
            lambda: edit.update_links(project, {link: {"upgrade_cost": amount} for link in some}),
            lambda: edit.delete(project, links=some),
        ]
    return rng.choice(edits)()


@pytest.mark.parametrize("seed", range(25))
def test_any_series_of_edits_undoes_exactly(seed):
    """The model is a list of saved files with a cursor, so a value that was changed in place would show."""
    rng, document = random.Random(seed), Document(random_project(seed))
    files, cursor = [encode_project(document.project)], 0
    for _ in range(80):
        move = rng.random()
        if move < 0.2:
            document.undo()
            cursor = max(0, cursor - 1)
        elif move < 0.3:
            document.redo()
            cursor = min(len(files) - 1, cursor + 1)
        else:
            drag = object()
            for _ in range(rng.choice([1, 1, 3])):
                document.edit("Edit", random_edit(document.project, rng), drag)
            cursor += 1
            files[cursor:] = [encode_project(document.project)]
        assert encode_project(document.project) == files[cursor]
        assert decode_project(files[cursor], "model") == document.project
        assert {document.project.settings.source, document.project.settings.target} <= {
            None,
            *document.project.network.node_index,
        }
    for expected in reversed(files[:cursor]):
        document.undo()
        assert encode_project(document.project) == expected
    assert document.undo_text is None
    assert not document.modified
    for expected in files[1:]:
        document.redo()
        assert encode_project(document.project) == expected


def test_a_drag_back_to_its_start_leaves_no_step():
    document, drag = Document(random_project(0)), object()
    start = document.project
    document.edit("Move", move_node(start, "n0", 1, 1), drag)
    document.edit("Move", start, drag)
    assert document.undo_text is None


def test_the_unsaved_mark_follows_saving_and_undo():
    document = Document(random_project(0))
    document.edit_settings("Choose", source="n0", target="n1")
    assert not document.modified
    document.edit_settings("Distance", distance_km=5.0)
    assert document.modified
    document.mark_saved(document.project, Path("plan.twinpath"))
    assert (document.modified, document.title) == (False, "plan")
    document.undo()
    assert document.modified
    document.redo()
    assert not document.modified


def test_no_listener_sees_a_deleted_selection():
    document, seen = Document(random_project(0)), []
    document.select(nodes=["n0", "n1", "unknown"])
    document.changed.connect(lambda: seen.append(document.selection))
    document.edit("Delete", edit.delete(document.project, nodes=["n0"]))
    assert seen == [Selection(frozenset({"n1"}))]
