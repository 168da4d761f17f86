"""Keeps the map moving smoothly: the last finished picture is slid and scaled while the next is drawn in slices."""

import math
import time
from collections.abc import Iterator

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QImage, QPainter

from ...engine.memo import Memo
from .colours import Colours
from .legend import draw_legend, draw_scale_bar
from .picture import Picture
from .symbols import blank_image
from .viewport import Viewport

_MOST_SPARES = 6


class Renderer:
    def __init__(self) -> None:
        self.finished: Picture | None = None
        self._image = QImage()
        self._sheets: dict[tuple[object, ...], QImage | None] = {}
        self._spares: list[QImage] = []
        self._legends: Memo[QImage] = Memo(4)
        self._work: Iterator[None] | None = None

    def advance(self, picture: Picture, ratio: float, budget_s: float = math.inf) -> bool:
        """Draw for about ``budget_s``, and say whether ``picture`` is now the finished one.

        A picture that was begun is finished first, or a map that keeps moving would never be redrawn.
        """
        deadline_s = time.perf_counter() + budget_s
        if budget_s == math.inf:
            self._work = None
        while self.finished != picture or self._image.devicePixelRatio() != ratio:
            if time.perf_counter() > deadline_s:
                return False
            work, self._work = self._work or self._draw(picture, ratio), None
            if next(work, True) is None:
                self._work = work
        self._work = None
        return True

    def show(self, painter: QPainter, picture: Picture) -> None:
        """Paint the finished picture where it belongs in ``picture``'s viewport."""
        old, viewport = self.finished, picture.viewport
        if old is not None and old.viewport == viewport:
            painter.drawImage(0, 0, self._image)
            return
        backdrop = Colours(picture.dark)("sea" if picture.scene.projection.geographic else "land")
        painter.fillRect(0, 0, viewport.width, viewport.height, backdrop)
        if old is not None and old.scene.projection == picture.scene.projection:
            corners = viewport.to_pixels(old.viewport.to_map([(0, 0), old.viewport.frame()[2:]])).tolist()
            painter.drawImage(QRectF(QPointF(*corners[0]), QPointF(*corners[1])), self._image)

    def show_key(self, painter: QPainter, picture: Picture, ratio: float) -> None:
        """The legend and scale bar, which stay put while the map moves under them."""
        draw_scale_bar(picture.canvas(painter, ratio))
        if (box := picture.legend_box) is None:
            return
        content = *picture.legend_rows, picture.dark, ratio
        image = self._legends.get(content, lambda: _legend_image(picture, box, ratio))
        painter.drawImage(round(box.left()) - 1, round(box.top()) - 1, image)

    def _draw(self, picture: Picture, ratio: float) -> Iterator[None]:
        viewport, whole = picture.viewport, self._blank_sheet(picture.viewport, ratio)
        sheets: dict[tuple[object, ...], QImage | None] = {}
        for sheet in picture.sheets():
            key = (viewport, picture.dark, ratio, *sheet.content)
            image = self._sheets.get(key)
            if image is None:
                if key in self._sheets or not sheet.fleeting:
                    image = self._blank_sheet(viewport, ratio)
                for step in sheet.steps:
                    with QPainter(whole if image is None else image) as painter:
                        step(picture.canvas(painter, ratio))
                    yield
            sheets[key] = image
            if image is not None:
                with QPainter(whole) as painter:
                    painter.drawImage(0, 0, image)
        unused = (image for key, image in self._sheets.items() if image is not None and key not in sheets)
        self._spares += [self._image, *unused]
        del self._spares[:-_MOST_SPARES]
        self.finished, self._image, self._sheets = picture, whole, sheets

    def _blank_sheet(self, viewport: Viewport, ratio: float) -> QImage:
        """Wiping a used sheet is several times quicker than getting fresh memory from the system."""
        wanted = math.ceil(viewport.width * ratio), math.ceil(viewport.height * ratio), ratio
        while self._spares:
            image = self._spares.pop()
            if (image.width(), image.height(), image.devicePixelRatio()) == wanted:
                image.fill(0)
                return image
        return blank_image(viewport.width, viewport.height, ratio)


def _legend_image(picture: Picture, box: QRectF, ratio: float) -> QImage:
    image = blank_image(box.width() + 2, box.height() + 2, ratio)
    with QPainter(image) as painter:
        draw_legend(picture.canvas(painter, ratio), picture.legend_rows, QRectF(QPointF(1, 1), box.size()))
    return image
