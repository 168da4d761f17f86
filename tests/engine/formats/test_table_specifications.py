"""What RFC 4180 and the workbook formats allow."""

import openpyxl
import pytest

from tests.engine.formats.ring import cables, opened_text
from twinpath.engine.errors import InputError
from twinpath.engine.formats.opening import open_network


def workbook(folder, rows, merged=()):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    for cells in merged:
        book.active.merge_cells(cells)
    book.save(folder / "a.xlsx")
    return open_network(folder / "a.xlsx")


def test_csv_quoted_fields_hold_separators_quotes_and_line_breaks(tmp_path):
    text = '"name","lat",lon,"note"\r\n"A, ""old""",53.8,"-9.5","one;\r\n\r\ntwo|\t"\r\nB,53.3,-6.1,'
    first, second = opened_text(tmp_path, text).project.network.nodes
    assert (first.name, first.attributes) == ('A, "old"', {"note": "one;\r\n\r\ntwo|"})
    assert (second.position_deg, second.attributes) == ((-6.1, 53.3), {})


@pytest.mark.parametrize("delimiter", ",;\t")
@pytest.mark.parametrize(
    "header", ["<no>,name,lat,lon", "<no>,<name>,<lat>,<lon>", "<5 km,name,lat,lon", "{no},name,lat,lon"]
)
def test_csv_whose_first_heading_looks_like_markup(header, delimiter, tmp_path):
    opened = opened_text(tmp_path, f"{header}\n1,A,53.8,-9.5\n2,B,53.3,-6.1\n".replace(",", delimiter))
    assert (opened.format, [node.name for node in opened.project.network.nodes]) == ("CSV", ["A", "B"])


@pytest.mark.parametrize("text", ["<table><tr><td>name", '<?xml version="1.0"?>\n<?mso-application?><Workbook>'])
def test_markup_that_excel_opens_as_a_workbook_says_what_to_do(text, tmp_path):
    with pytest.raises(InputError, match="save it as XLSX"):
        opened_text(tmp_path, text)


def test_a_cell_merged_over_rows_holds_for_each(tmp_path):
    rows = [
        ["From", "To", "Length", "availability"],
        [None, None, "km", None],
        ["A", "B", 10, 0.999],
        [None, "C", 20, None],
        ["B", "C", 30, None],
    ]
    network = workbook(tmp_path, rows, ["A1:A2", "B1:B2", "A3:A4", "D3:D4"]).project.network
    assert cables(network) == [{"A", "B"}, {"A", "C"}, {"B", "C"}]
    assert [(link.length_km, link.availability) for link in network.links] == [(10, 0.999), (20, 0.999), (30, None)]


def test_errors_and_formulas_without_a_result_are_named(tmp_path):
    opened = workbook(tmp_path, [["From", "To", "length_km"], ["A", "B", "=2*40"], ["B", "C", "#REF!"], ["A", "C", 5]])
    assert [link.length_km for link in opened.project.network.links] == [None, None, 5]
    assert "Read 2 cells as empty" in opened.warnings[0]
    assert "C2 and C3" in opened.warnings[0]
