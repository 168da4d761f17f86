"""Keyboard reach, names, sizes, help and the problems list, for whatever features are installed."""

from collections import Counter

from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QApplication,
    QComboBox,
    QHeaderView,
    QLineEdit,
    QRadioButton,
    QScrollArea,
    QTabBar,
    QWidget,
)

from tests.gui.driving import open_project, press, spin, type_into, visible, wait_for_jobs, wait_until
from tests.networks import build, sample
from twinpath.engine.network import edit
from twinpath.gui.features.help import Page
from twinpath.gui.features.problems import ProblemList
from twinpath.gui.theme import theme
from twinpath.gui.widgets import Collapsible


def each_task(window):
    """With every box open."""
    open_project(window, sample("nobel-eu"))
    for task in window.tasks:
        window.show_task(task)
        wait_for_jobs(window)
        for box in task.findChildren(Collapsible):
            box.button.setChecked(True)
        spin()
        yield task


def controls(parent):
    kinds = (QAbstractButton, QLineEdit, QComboBox, QAbstractItemView)
    return [
        widget
        for widget in visible(parent, QWidget)
        if isinstance(widget, kinds)
        and not isinstance(widget, QHeaderView)
        and not isinstance(widget.parent(), (*kinds, QTabBar))
    ]


def is_central(window, node):
    """The map frames things a little low, clear of its buttons."""
    return (window.map.pixel_of(node) - window.map.rect().center()).manhattanLength() < 30


def test_every_task_fits_is_named_and_is_in_reach_of_the_keyboard(window):
    faults = []
    for task in each_task(window):
        (page,) = [area for area in window.findChildren(QScrollArea) if area.widget() is task]
        if page.horizontalScrollBar().maximum() or (window.width(), window.height()) != (1280, 720):
            faults.append((task.title, "too large"))
        for control in controls(window):
            if not (control.accessibleName() or (isinstance(control, QAbstractButton) and control.text())):
                faults.append((task.title, "no name", control, control.parent()))
        reached = set()
        window.frame.task_column.tabs.setFocus()
        while (focused := QApplication.focusWidget()) not in reached:
            reached.add(focused)
            window.focusNextChild()
        for control in controls(task):
            # Arrow keys move within a group of choices.
            in_group = isinstance(control, QRadioButton) or (isinstance(control, QAbstractButton) and control.group())
            if control.isEnabled() and control not in reached and not in_group:
                faults.append((task.title, "out of reach", control))
    assert not faults


def test_no_two_commands_share_a_shortcut(window):
    keys = Counter(key.toString() for entry in window.menus.actions for key in entry.shortcuts())
    assert keys["Ctrl+S"] == 1
    documented = {"Route": "Ctrl+1", "Audit": "Ctrl+2", "Upgrade": "Ctrl+3", "Hazards": "Ctrl+4", "Kept": "Ctrl+5"}
    assert {title: window.menus.find(title).shortcut().toString() for title in documented} == documented
    assert [key for key, uses in keys.items() if uses > 1] == []


def test_the_wheel_does_not_change_a_choice_in_a_panel(window):
    open_project(window, sample("nobel-eu"))
    before, goal = window.document.project, window.task.inputs.goal
    for step in (120, -120):
        QTest.wheelEvent(window.windowHandle(), goal.mapTo(window, goal.rect().center()), QPoint(0, step))
        assert window.document.project is before


def test_f6_goes_round_the_panes(window):
    panes = [window.frame.tables, window.frame.task_column, window.map]
    window.map.setFocus()
    for pane in panes:
        press(window, "F6")
        assert pane.isAncestorOf(QApplication.focusWidget())


def test_the_dark_theme_reaches_panels_and_map(window):
    def lightness():
        picture = window.grab().toImage()
        return [picture.pixelColor(x, y).lightness() for x, y in ((5, 600), (800, 300), (600, 710))]

    assert min(lightness()) > 200
    window.menus.find("Dark").trigger()
    assert theme.dark
    assert max(lightness()) < 90


def test_find_selects_the_node_and_zooms_to_it(window):
    open_project(window, sample("nobel-eu"))
    assert not is_central(window, "Madrid")
    press(window, "Ctrl+F")
    type_into(QApplication.focusWidget(), "madr")
    assert window.document.selection.nodes == {window.document.project.network.node("Madrid").id}
    assert is_central(window, "Madrid")


def test_the_problems_list_follows_edits_and_zooms_to_each(window):
    positions = {"a": (0, 45), "b": (1, 45), "c": (0, 46), "spur": (2, 45), "island": (20, 55)}
    open_project(window, build(positions, ["ab", "bc", "ca", ("b", "spur")]))
    assert not is_central(window, "island")
    press(window, "F8")
    problems = window.findChild(ProblemList)

    def entries(word):
        return problems.findItems(word, Qt.MatchFlag.MatchContains)

    wait_until(lambda: entries("bridge"))
    (cut_off,) = entries("cut off from")
    QTest.mouseClick(problems.viewport(), Qt.MouseButton.LeftButton, pos=problems.visualItemRect(cut_off).center())
    assert window.document.selection.nodes == {"island"}
    assert is_central(window, "island")
    window.document.edit("Add link", edit.add_link(window.document.project, "spur", "c"))
    wait_until(lambda: not entries("bridge"))
    assert entries("cut off from")


def test_about_gives_the_data_credits_as_plain_text(window):
    open_project(window, edit.changed(sample("nobel-eu"), credits=("<b>Survey</b> [2020](x) *draft*",)))
    window.menus.find("About Twinpath").trigger()
    (page,) = visible(window, Page)
    assert "<b>Survey</b> [2020](x) *draft*" in page.browser.toPlainText()
    assert "Natural Earth" in page.browser.toPlainText()
    wait_for_jobs(window)
    assert not page.browser.horizontalScrollBar().isVisible()
    assert page.browser.document().size().width() <= page.browser.viewport().width() + 1


def test_help_explains_the_terms_and_lists_the_shortcuts(window):
    press(window, "F1")
    window.menus.find("Keyboard Shortcuts").trigger()
    guide, shortcuts = (page.browser.toPlainText() for page in visible(window, Page))
    assert "MTTR" in guide
    assert "Save As: Ctrl+Shift+S" in shortcuts
