"""What the specifications of GML, GraphML and node-link JSON allow, and what other programs make of them."""

import json

import networkx as nx
import pytest

from tests.engine.formats.ring import EXAMPLES, cables, opened_text
from twinpath.engine.formats.opening import open_network
from twinpath.engine.formats.saving import save_network

YED_GML = """Creator "yFiles" Version "2.18" graph [ hierarchic 1 directed 1
node [ id 0 label "" graphics [ x 15.5 y 20.0 ] LabelGraphics [ text "Top" ] gid 2 ]
node [ id 1 graphics [ x 15.5 y 80.0 ] LabelGraphics [ text "Bottom" ] LabelGraphics [ ] gid 2 ]
node [ id 2 label "Region" isGroup 1 graphics [ x 15.5 y 50.0 ] ]
edge [ source 0 target 1 LabelGraphics [ text "Duct" ] ] ]"""
YED_SHAPE = (
    '<y:ShapeNode><y:Geometry x="0.5" y="{1}" width="30" height="{2}"/><y:NodeLabel hasText="false"/>'
    "<y:NodeLabel>{0}</y:NodeLabel></y:ShapeNode>"
)
YED_LIVE_SHAPE = '<y:Label><y:Label.Text>{0}</y:Label.Text></y:Label><y:RectD X="0.5" Y="{1}" Width="30" Height="{2}"/>'


def graphml(folder, body, keys="", default="undirected"):
    spaces = 'xmlns="http://graphml.graphdrawing.org/xmlns" xmlns:y="http://www.yworks.com/xml/graphml"'
    return opened_text(folder, f'<graphml {spaces}>{keys}<graph edgedefault="{default}">{body}</graph></graphml>')


def nodes(ids):
    return "".join(f'<node id="{each}"/>' for each in ids)


def test_gml_grammar(tmp_path):
    text = """# a comment
    Version 1 graph[comment "two
lines" edge[source +1 target -2 length_km 1.5E2]
      # another
    node[id 1 label "K&ouml;ln &quot;#1&quot; [R&notes;D]" graphics[center[x 6.96 y 50.94]]]
    node[id -2 label "&#321;&#xF3;d&#378;" Longitude 19.46 Latitude 5176.E-2]node[label "Spare"]]"""
    network = opened_text(tmp_path, text).project.network
    assert [node.name for node in network.nodes] == ['Köln "#1" [R&notes;D]', "Łódź", "Spare"]
    assert (network.links[0].length_km, network.node("-2").position_deg) == (150, (19.46, 51.76))
    assert (network.attributes["comment"], network.node("1").attributes["x"]) == ("two\nlines", 6.96)


def test_gml_from_yed_is_a_drawing_with_labels_and_groups(tmp_path):
    opened = opened_text(tmp_path, YED_GML)
    network = opened.project.network
    assert network.schematic
    assert ([node.name for node in network.nodes], network.links[0].name) == (["Top", "Bottom"], "Duct")
    assert network.nodes[0].lat_deg > network.nodes[1].lat_deg
    assert "Read only the nodes inside 1 group: Region." in opened.warnings


def test_gml_graph_inside_a_node(tmp_path):
    inner = "node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 ]"
    text = f"graph [ node [ id 0 graph [ {inner} ] ] node [ id 3 ] edge [ source 2 target 3 ] ]"
    network = opened_text(tmp_path, text).project.network
    assert (len(network.nodes), cables(network)) == (3, [{"2", "3"}, {"1", "2"}])


def test_gml_lists_as_networkx_writes_them(tmp_path):
    graph = nx.Graph([("a", "b", {"ducts": ["D1"], "owners": ["x", "y"]})])
    (link,) = opened_text(tmp_path, "\n".join(nx.generate_gml(graph))).project.network.links
    assert link.attributes == {"ducts": ["D1"], "owners": ["x", "y"]}


def test_written_gml_names_the_characters_of_latin_1(tmp_path):
    save_network(open_network(EXAMPLES / "ring.csv").project, tmp_path / "a.gml")
    assert 'label "D&uacute;n Laoghaire"' in (tmp_path / "a.gml").read_text("ascii")


def test_graphml_keys_have_domains_and_defaults(tmp_path):
    keys = """<desc>Plan B</desc>
    <key id="owner" attr.name="owner"><default>Ours</default></key>
    <key id="k" for="node" attr.name="team_cost" attr.type="int"><default> 4 </default></key>
    <key id="k" for="edge" attr.name="availability" attr.type="double"><default>0.999</default></key>
    <key id="year" for="graphml" attr.type="int"/><data key="year">2030</data>"""
    body = """<node id="a"><desc>Hut</desc><data key="k">7</data><port name="p"/></node><node id="b"/>
    <edge source="a" target="b" sourceport="p"/><edge source="a" target="b"><data key="k">0.9</data></edge>"""
    project = graphml(tmp_path, body, keys).project
    assert [node.team_cost for node in project.network.nodes] == [7, 4]
    assert [link.availability for link in project.network.links] == [0.999, 0.9]
    assert project.network.nodes[0].attributes == {"owner": "Ours", "description": "Hut"}
    assert project.network.links[0].attributes == {"owner": "Ours", "sourceport": "p"}
    assert (project.description, project.network.attributes["year"]) == ("Plan B", 2030)


@pytest.mark.parametrize(
    ("outer", "inner", "own", "links"),
    [
        ("undirected", "directed", "", 1),
        ("directed", "undirected", "", 2),
        ("undirected", "undirected", 'directed="1"', 1),
        ("directed", "directed", 'directed="false"', 2),
    ],
)
def test_graphml_direction_is_the_edges_else_that_of_its_own_graph(outer, inner, own, links, tmp_path):
    edges = f'<edge source="a" target="b" {own}/><edge source="b" target="a" {own}/>'
    body = f'<node id="g"><graph edgedefault="{inner}">{nodes("ab")}{edges}</graph></node>'
    network = graphml(tmp_path, body, default=outer).project.network
    assert (len(network.nodes), len(network.links)) == (2, links)


def test_graphml_hyperedges_locators_and_foreign_elements(tmp_path):
    hyperedges = "".join(
        "<hyperedge>" + "".join(f'<endpoint node="{end}"/>' for end in ends) + "</hyperedge>" for ends in ("ab", "abc")
    )
    foreign = '<node id="c"><data key="k"><y:rack><y:node id="card"/></y:rack></data></node>'
    elsewhere = '<node id="d"><graph edgedefault="undirected"><locator/></graph></node>'
    opened = graphml(tmp_path, nodes("ab") + foreign + elsewhere + hyperedges)
    assert [node.id for node in opened.project.network.nodes] == list("abcd")
    assert cables(opened.project.network) == [{"a", "b"}]
    assert "Skipped 1 hyperedge" in opened.warnings[0]
    assert "1 graph in other files" in opened.warnings[1]


@pytest.mark.parametrize("shape", [YED_SHAPE, YED_LIVE_SHAPE])
def test_a_small_yed_drawing_is_not_on_earth(shape, tmp_path):
    boxes = {"a": ("Short", 10, 10), "b": ("Tall", 5, 60)}
    body = "".join(f'<node id="{i}"><data key="g">{shape.format(*box)}</data></node>' for i, box in boxes.items())
    network = graphml(tmp_path, body).project.network
    assert network.schematic
    assert [node.name for node in network.nodes] == ["Short", "Tall"]
    assert network.node("a").lat_deg > network.node("b").lat_deg


def test_yed_leaves_the_users_own_coordinates_alone(tmp_path):
    data = '<data key="x">{0}</data><data key="y">53.5</data><data key="g">{1}</data>'
    body = "".join(f'<node id="{x}">{data.format(x, YED_SHAPE.format("A", 300, 30))}</node>' for x in (-9.5, -6.5))
    network = graphml(tmp_path, body).project.network
    assert (network.schematic, network.positions_deg.tolist()) == (False, [[-9.5, 53.5], [-6.5, 53.5]])


@pytest.mark.parametrize("edges", ["edges", "links"])
@pytest.mark.parametrize(("keys", "ids"), [(["north", "south"], ["north", "south"]), ([1, 0], ["0", "1"])])
def test_node_link_keys_are_ids_where_the_user_chose_them(edges, keys, ids, tmp_path):
    graph = nx.MultiGraph()
    graph.add_edges_from(((0, 1), "b", key, {}) for key in keys)
    network = opened_text(tmp_path, json.dumps(nx.node_link_data(graph, edges=edges))).project.network
    assert ([link.id for link in network.links], len(network.nodes)) == (ids, 2)


def test_node_link_of_early_networkx(tmp_path):
    document = {"graph": [["name", "Old"]], "nodes": [{"id": "a"}, {"id": "b"}], "links": [{"source": 0, "target": 1}]}
    network = opened_text(tmp_path, json.dumps(document)).project.network
    assert (network.name, cables(network)) == ("Old", [{"a", "b"}])
