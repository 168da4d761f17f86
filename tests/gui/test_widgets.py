import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QColor, QTextDocument
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QLabel

from tests.gui.driving import type_into
from tests.networks import build
from twinpath.engine.network import edit
from twinpath.gui.document import Document
from twinpath.gui.theme import COLOURS
from twinpath.gui.widgets import Answer, AvailabilityField, NodePicker, NumberField, plain_tip

pytestmark = pytest.mark.usefixtures("qapp")


@pytest.mark.parametrize(
    ("make", "typed", "value"),
    [
        (lambda: NumberField("Cost", 5), "0", 0),
        (lambda: NumberField("Distance", 5, unit="km"), "12,5 km", 12.5),
        (lambda: NumberField("Budget", 5, optional=True), " ", None),
        (lambda: AvailabilityField("Target", 0.9), "99.999%", 0.99999),
        (lambda: AvailabilityField("Target", 0.9), "0,99999", 0.99999),
    ],
)
def test_fields_read_what_people_type(make, typed, value):
    field, heard = make(), []
    field.committed.connect(heard.append)
    type_into(field, typed)
    QTest.keyClick(field, Qt.Key.Key_Return)
    assert heard == [value]


@pytest.mark.parametrize(
    ("make", "typed"),
    [
        *[(lambda: NumberField("Cost", 5), typed) for typed in ("-1", "ten", "", "nan", "1e999")],
        (lambda: NumberField("MTTR", 5, positive=True), "0"),
        (lambda: NumberField("Seed", 5, whole=True), "1.5"),
        *[(lambda: AvailabilityField("Target", 0.9), typed) for typed in ("1", "0", "99.9", "101%")],
    ],
)
def test_bad_input_is_refused_and_the_old_value_stays(make, typed):
    field, heard = make(), []
    before = field.value, field.text()
    field.committed.connect(heard.append)
    type_into(field, typed)
    assert (field.value, field.text()) == before
    assert field.error
    assert not heard


@pytest.fixture
def cities():
    project = build(dict.fromkeys("abcde", (0, 0)), [])
    names = {"a": "Zürich", "b": "Springfield", "c": "Springfield", "d": "Bern", "e": "Bernau"}
    return Document(edit.update_nodes(project, {node: {"name": name} for node, name in names.items()}))


@pytest.mark.parametrize(
    ("typed", "node"), [("zur", "a"), ("BERN", "d"), ("berna", "e"), ("Springfield (id c)", "c"), ("b", "b")]
)
def test_a_node_is_found_by_any_text_that_names_only_it(cities, typed, node):
    picker = NodePicker(cities, "From")
    type_into(picker, typed)
    assert picker.value == node


@pytest.mark.parametrize(("typed", "message"), [("springfield", "2 nodes"), ("Zurihc", "Did you mean Zürich")])
def test_an_unclear_name_is_refused(cities, typed, message):
    picker = NodePicker(cities, "From")
    type_into(picker, typed)
    assert picker.value is None
    assert message in picker.error


def test_a_picker_follows_renames_and_deletions(cities):
    picker = NodePicker(cities, "From")
    picker.set_value("a")
    cities.edit("Rename", edit.rename_node(cities.project, "a", "Basel"))
    assert picker.text() == "Basel"
    cities.edit("Delete", edit.delete(cities.project, nodes=["a"]))
    assert (picker.value, picker.text()) == (None, "")


def test_users_text_stays_text():
    name, page, card = "<b>A &amp; B</b><img src=x>", QTextDocument(), Answer()
    page.setHtml(plain_tip(name))
    card.show_answer([name], [name])
    assert page.toPlainText() == name
    assert {label.textFormat() for label in card.findChildren(QLabel)} == {Qt.TextFormat.PlainText}


@pytest.mark.parametrize("dark", [False, True])
@pytest.mark.parametrize(
    ("ink", "paper"),
    [
        *[(ink, paper) for ink in ("text", "muted", "error", "good", "accent") for paper in ("window", "base")],
        ("on_accent", "accent"),
        ("text", "accent_soft"),
        ("text", "warning_soft"),
    ],
)
def test_text_has_the_contrast_that_wcag_asks(ink, paper, dark):
    def luminance(role):
        channels = QColor(COLOURS[role][dark]).getRgbF()[:3]
        linear = [c / 12.92 if c <= 0.04045 else ((c + 0.055) / 1.055) ** 2.4 for c in channels]
        return 0.2126 * linear[0] + 0.7152 * linear[1] + 0.0722 * linear[2]

    darker, lighter = sorted(map(luminance, (ink, paper)))
    assert (lighter + 0.05) / (darker + 0.05) >= 4.5


def test_an_answer_can_be_selected_with_the_mouse(qtbot):
    qtbot.addWidget(card := Answer())
    card.show_answer(["Available always."])
    card.resize(300, 60)
    card.show()
    qtbot.waitExposed(card)
    label = card.findChildren(QLabel)[0]
    word = label.mapTo(card, QPoint(15, label.height() // 2))
    height_px = label.heightForWidth(100)
    for point in (QPoint(1, 1), word):
        QTest.mouseMove(card.windowHandle(), point)
    QTest.mouseDClick(card.windowHandle(), Qt.MouseButton.LeftButton, pos=word)
    QTest.mouseMove(card.windowHandle(), QPoint(1, 1))
    assert label.selectedText() == "Available"
    assert label.heightForWidth(100) == height_px
