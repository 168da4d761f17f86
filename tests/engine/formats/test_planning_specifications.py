"""What OFDS, SNDlib, Net2Plan and GNPy allow in their files."""

import json
import re

import pytest

from tests.engine.formats.ring import EXAMPLES, assert_is_ring, cables, opened_text
from twinpath.engine.formats.opening import open_network
from twinpath.engine.formats.options import ImportOptions, Question

ENDS = '<node id="1" name="A" xCoord="-9.5" yCoord="53.8"/><node id="2" name="B" xCoord="-6.1" yCoord="53.3"/>'
TIMES = 'meanTimeToFailInHours="8748" meanTimeToRepairInHours="12"'


def example(name):
    return (EXAMPLES / name).read_text("utf-8")


@pytest.fixture
def ofds():
    return json.loads(example("ring-ofds.json"))["networks"][0]


def n2p_link(link_id, ends, more=""):
    return f'<link id="{link_id}" originNodeId="{ends[0]}" destinationNodeId="{ends[1]}" lengthInKm="300" {more}/>'


def n2p(folder, layer, more=""):
    return opened_text(folder, f'<network version="6">{ENDS}<layer id="3" name="L">{layer}</layer>{more}</network>')


def test_ofds_with_a_network_a_line(ofds, tmp_path):
    text = f"{json.dumps(ofds | {'name': 'Other'})}\n{json.dumps(ofds)}\n"
    with pytest.raises(Question, match="2 networks"):
        opened_text(tmp_path, text)
    assert_is_ring(opened_text(tmp_path, text, ImportOptions(layer="Ring")).project.network)


@pytest.mark.parametrize("is_packaged", [True, False])
def test_ofds_first_release_calls_spans_links(is_packaged, ofds, tmp_path):
    ofds["links"] = ofds.pop("spans")
    assert_is_ring(opened_text(tmp_path, json.dumps({"networks": [ofds]} if is_packaged else ofds)).project.network)


def test_ofds_page_of_nodes(ofds, tmp_path):
    opened = opened_text(tmp_path, json.dumps({"nodes": ofds["nodes"], "links": {"next": "page2"}}))
    assert (opened.format, opened.summary) == ("OFDS JSON", "4 nodes and 0 links")
    assert "one page of a longer answer" in opened.warnings[0]


@pytest.mark.parametrize(("stated", "length_km"), [(81.5, 81.5), (81_500, None)])
def test_ofds_fibre_length_without_a_map_is_in_kilometres_if_it_can_be(stated, length_km, tmp_path):
    spans = [{"id": "1", "start": "a", "end": "b", "fibreLength": stated}]
    opened = opened_text(tmp_path, json.dumps({"id": "n", "nodes": [{"id": "a"}, {"id": "b"}], "spans": spans}))
    assert opened.project.network.links[0].length_km == length_km


def test_sndlib_text_with_every_optional_part(tmp_path):
    text = """?SNDlib native format; type: network; version: 1.0
META (
  granularity = 5min
  origin = a survey :-(
)
NODES (
  A\t( -9.5 53.8 ) () ()  # hardware and options
  B ( -6.1 53.3 ) ( )
  C
)
LINKS (
  L1 ( A B ) 0 0 0 0 ()
  L2 ( B C ) 0 0 0 0 ( 40 1 160 3 )
)
DEMANDS (
  D1 ( A C ) 1 5.0 2
)
ADMISSIBLE_PATHS (
  D1 (
    P1 ( L1 L2 )
  )
)"""
    opened = opened_text(tmp_path, text)
    network = opened.project.network
    assert (opened.summary, network.node("A").position_deg) == ("3 nodes, 2 links and 1 demand", (-9.5, 53.8))
    assert network.attributes == {"granularity": "5min", "origin": "a survey :-("}
    assert "Skipped the admissible paths: a route may use any link." in opened.warnings


def test_sndlib_xml_admissible_paths_are_named_as_skipped(tmp_path):
    paths = '<admissiblePaths><admissiblePath id="P"><linkId>L4</linkId></admissiblePath></admissiblePaths>'
    opened = opened_text(tmp_path, example("ring-sndlib.xml").replace("</demand>", f"{paths}</demand>"))
    assert "Skipped the admissible paths: a route may use any link." in opened.warnings


def test_net2plan_says_which_parallel_links_are_one_cable(tmp_path):
    pairs = [(10, "12", 13), (11, "12", 12), (12, "21", 11), (13, "21", 10)]
    layer = "".join(n2p_link(i, ends, f'bidirectionalPairId="{other}"') for i, ends, other in pairs)
    project = n2p(tmp_path, layer, f'<srg id="20" {TIMES} nodes="" links="10 13"/>').project
    assert (len(project.network.links), project.hazards[0].groups[0].links) == (2, ("10",))


def test_net2plan_bundles_are_no_cables_and_leftovers_are_named(tmp_path):
    layer = n2p_link(10, "12", 'isUp="false"') + n2p_link(11, "12") + '<multicastDemand id="13" ingressNodeId="1"/>'
    opened = n2p(tmp_path, layer, '<sameLayerCouplingDemand layerDemandId="12" layerLinkId="11"/>')
    assert [link.id for link in opened.project.network.links] == ["10"]
    for words in ("carried by other links of the same layer: 11", "1 multicast demand", "marks as down: link 10"):
        assert any(words in warning for warning in opened.warnings)


def test_net2plan_layer_carried_by_a_multicast_demand_and_of_the_same_name(tmp_path):
    upper = f'<layer id="4" name="L">{n2p_link(11, "12")}{n2p_link(12, "12")}</layer>'
    coupling = '<layerCouplingMulticastDemand lowerLayerDemandId="9" upperLayerLinkIds="11 12"/>'
    assert [link.id for link in n2p(tmp_path, n2p_link(10, "12"), upper + coupling).project.network.links] == ["10"]


def test_net2plan_dynamic_group(tmp_path):
    dynamic = 'isDynamic="true" dynamicSrgClassName="a.DynamicSrgAllBidiLinksTwoNodes" dynamicSrgConfigString="2 1 0"'
    project = n2p(tmp_path, n2p_link(10, "12") + n2p_link(11, "21"), f'<srg id="20" {TIMES} {dynamic}/>').project
    assert [(group.links, group.annual_rate) for group in project.hazards[0].groups] == [(("10",), 1)]


def test_net2plan_version_3_numbers_links_within_each_layer(tmp_path):
    upper = f'<layer id="4" name="IP">{n2p_link(0, "12")}{n2p_link(1, "12")}</layer>'
    coupling = '<layerCoupling upperLayerId="4" upperLayerLinkId="0" lowerLayerId="3" lowerLayerDemandId="0"/>'
    group = f'<srg id="0" {TIMES}><link layerId="3" linkId="1"/><link layerId="4" linkId="0"/><node id="2"/></srg>'
    (read,) = n2p(tmp_path, n2p_link(0, "12") + n2p_link(1, "12"), upper + coupling + group).project.hazards[0].groups
    assert (read.links, read.nodes) == (("1",), ("2",))


def test_net2plan_version_1_refers_by_position_whatever_its_attributes_are_called(tmp_path):
    body = f'{ENDS}<node id="3" name="C" xCoord="-8" yCoord="52"/><link originNodeId="1" destinationNodeId="2"/>'
    opened = opened_text(tmp_path, f"<network><physicalTopology>{body}</physicalTopology></network>")
    assert cables(opened.project.network) == [{"B", "C"}]


@pytest.mark.parametrize("is_request", [True, False])
def test_gnpy_as_yang_writes_it(is_request, tmp_path):
    text = re.sub(r'("(?:type|length_units)": ")', r"\1gnpy-network-topology:", example("ring-gnpy.json"))
    text = re.sub(r'("(?:length|latitude|longitude)": )([-\d.]+)', lambda m: f'{m[1]}"{float(m[2]):.3f}"', text)
    document = {"gnpy-network-topology:topology": json.loads(text.replace('"city"', '"region": [null], "city"'))}
    opened = opened_text(tmp_path, json.dumps({"gnpy-api:api": document} if is_request else document))
    assert opened.project == open_network(EXAMPLES / "ring-gnpy.json").project


def test_gnpy_link_through_every_kind_of_element(tmp_path):
    kinds = ["Roadm", "Multiband_amplifier", "RamanFiber", "Fused", "Fiber", "Edfa", "Roadm"]
    elements = [{"uid": str(i), "type": kind} for i, kind in enumerate(kinds)]
    elements[2]["params"], elements[4]["params"] = {"length": 80}, {"length": 500, "length_units": "m"}
    connections = [{"from_node": str(i), "to_node": str(i + 1)} for i in range(6)]
    opened = opened_text(tmp_path, json.dumps({"elements": elements, "connections": connections}))
    assert [(link.source, link.target, link.length_km) for link in opened.project.network.links] == [("0", "6", 80.5)]
