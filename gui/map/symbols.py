"""The shapes that mark points, and text that stays readable over lines."""

import math
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Literal

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QFont, QFontMetricsF, QImage, QPainter, QPainterPath, QPen, QPolygonF

from .colours import Colours

Shape = Literal["circle", "ring", "dashed ring", "square", "diamond", "triangle", "star", "plus", "minus", "cross"]

# Corners, how far out they reach, and the turn of the first.
_POLYGONS = {"square": (4, 1.25, 0.125), "diamond": (4, 1.25, 0.0), "triangle": (3, 1.35, 0.0), "star": (10, 1.4, 0.0)}
_SIGNS = {"plus": ((1, 0), (0, 1)), "minus": ((1, 0),), "cross": ((0.75, 0.75), (0.75, -0.75))}
_MOST_LETTERS = 40


@dataclass(frozen=True)
class Symbol:
    """``size`` is in pixels. "plus", "minus" and "cross" are signs on a disc; a disc can bear a ``letter``."""

    shape: Shape = "circle"
    colour: str = "first"
    size: float = 10.0
    letter: str = ""
    opacity: float = 1.0

    @property
    def box(self) -> QRectF:
        reach = 0.7 * self.size + 2
        return QRectF(-reach, -reach, 2 * reach, 2 * reach)

    def draw(self, painter: QPainter, colours: Colours) -> None:
        """Around the painter's origin."""
        radius, colour, paper = self.size / 2, colours(self.colour, self.opacity), colours("paper", self.opacity)
        painter.setPen(QPen(paper, min(1.5, self.size / 7)))
        painter.setBrush(colour)
        if self.shape in ("ring", "dashed ring"):
            pen = QPen(colour, min(2.2, self.size / 5))
            if self.shape == "dashed ring":
                pen = QPen(colour, 1.3, Qt.PenStyle.DotLine)
            painter.setPen(pen)
            painter.setBrush(paper)
        if self.shape in _POLYGONS:
            corners, reach, turn = _POLYGONS[self.shape]
            points = []
            for corner in range(corners):
                angle = math.tau * (corner / corners + turn)
                length = radius * reach * (0.45 if self.shape == "star" and corner % 2 else 1)
                points.append(QPointF(length * math.sin(angle), -length * math.cos(angle)))
            painter.drawPolygon(QPolygonF(points))
        else:
            painter.drawEllipse(QPointF(), radius, radius)
        painter.setPen(QPen(paper, self.size / 7, Qt.PenStyle.SolidLine, Qt.PenCapStyle.RoundCap))
        for x, y in _SIGNS.get(self.shape, ()):
            painter.drawLine(QPointF(x, y) * (radius / 2), QPointF(x, y) * (-radius / 2))
        if self.letter:
            painter.setFont(font(round(self.size * 0.62), True))
            painter.drawText(self.box, Qt.AlignmentFlag.AlignCenter, self.letter)


@dataclass(frozen=True)
class Text:
    """One line of plain text with a pale halo, or in a ``boxed`` tag."""

    text: str
    colour: str = "text"
    bold: bool = False
    boxed: bool = False
    size: int = 11

    @cached_property
    def shown(self) -> str:
        line = " ".join(self.text.split())
        return line if len(line) <= _MOST_LETTERS else line[: _MOST_LETTERS - 1] + "…"

    @cached_property
    def extent(self) -> tuple[float, float]:
        width, height = text_size(self.shown, self.size, self.bold)
        return (width + 14, height + 6) if self.boxed else (width + 4, height + 1)

    @cached_property
    def box(self) -> QRectF:
        return QRectF(0, 0, *self.extent)

    def draw(self, painter: QPainter, colours: Colours) -> None:
        """With its top left corner at the painter's origin."""
        self.draw_backing(painter, colours)
        self.draw_letters(painter, colours)

    def draw_backing(self, painter: QPainter, colours: Colours) -> None:
        if self.boxed:
            painter.setPen(QPen(colours(self.colour), 1))
            painter.setBrush(colours("paper"))
            painter.drawRoundedRect(self.box.adjusted(0.5, 0.5, -0.5, -0.5), 4, 4)
        else:
            outline = QPainterPath()
            outline.addText(self._baseline, font(self.size, self.bold), self.shown)
            halo = QPen(colours("land", 0.85), 3)
            halo.setJoinStyle(Qt.PenJoinStyle.RoundJoin)
            painter.strokePath(outline, halo)

    def draw_letters(self, painter: QPainter, colours: Colours) -> None:
        painter.setFont(font(self.size, self.bold))
        painter.setPen(colours(self.colour))
        painter.drawText(self._baseline, self.shown)

    @cached_property
    def _baseline(self) -> QPointF:
        left, top = (7, 3) if self.boxed else (2, 0.5)
        return QPointF(left, top + QFontMetricsF(font(self.size, self.bold)).ascent())


@lru_cache(64)
def font(size_px: int, bold: bool = False) -> QFont:
    face = QFont()
    face.setPixelSize(max(1, size_px))
    face.setBold(bold)
    face.setHintingPreference(QFont.HintingPreference.PreferVerticalHinting)  # so that widths hold at any scale
    return face


@lru_cache(8192)
def text_size(text: str, size_px: int, bold: bool = False) -> tuple[float, float]:
    metrics = QFontMetricsF(font(size_px, bold))
    return metrics.horizontalAdvance(text), metrics.height()


def blank_image(width: float, height: float, ratio: float) -> QImage:
    image = QImage(math.ceil(width * ratio), math.ceil(height * ratio), QImage.Format.Format_ARGB32_Premultiplied)
    image.setDevicePixelRatio(ratio)
    image.fill(0)
    return image


@lru_cache(2048)
def stamp(mark: Symbol | Text, dark: bool, ratio: float) -> QImage:
    """A picture of the mark's ``box``, which is quicker to copy than the mark is to draw."""
    box = mark.box
    if isinstance(mark, Text) and not mark.boxed:
        image, draw = _halo(replace(mark, colour=""), dark, ratio).copy(), mark.draw_letters
    else:
        image, draw = blank_image(box.width(), box.height(), ratio), mark.draw
    with QPainter(image) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.translate(-box.topLeft())
        draw(painter, Colours(dark))
    return image


@lru_cache(2048)
def _halo(text: Text, dark: bool, ratio: float) -> QImage:
    """It is most of the work, and a name keeps it when a route makes the name darker."""
    image = blank_image(*text.extent, ratio)
    with QPainter(image) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        text.draw_backing(painter, Colours(dark))
    return image
