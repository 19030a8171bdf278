"""A sheet as strokes and fills, and those as PDF, SVG and PNG. No font is involved, so all machines agree."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from math import dist
from pathlib import Path
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray
from PIL import Image, ImageDraw

from cadgen.drafting.figure import Bounds, Circle, Fill, Point, Region, flatten
from cadgen.drafting.hatching import hatch_lines
from cadgen.drafting.lettering import Label
from cadgen.drafting.sheet import HATCH_WIDTH, PENS, Dot, Format, Sheet, Solid
from cadgen.errors import BuildError

Chain = Sequence[Point]
_MM_PER_INCH = 25.4
_PDF_STEPS, _SVG_STEPS = 100, 25  # coordinates to the millimetre
_CHAINS_PER_PATH = 200  # PDF viewers are slow on one huge path
_MOST_PIXELS = 60e6  # of a PNG while it is drawn finer than it is saved


class Chains(NamedTuple):
    """Chains of points, laid end to end."""

    points: NDArray[np.float64]  # (n, 2)
    lengths: list[int]

    @classmethod
    def of(cls, chains: Sequence[Chain]) -> "Chains":
        values = [value for chain in chains for point in chain for value in point]
        return cls(np.array(values, dtype=float).reshape(-1, 2), [len(chain) for chain in chains])

    @classmethod
    def joined(cls, many: Sequence["Chains"]) -> "Chains":
        lengths = [length for each in many for length in each.lengths]
        return cls(np.concatenate([each.points for each in many]), lengths)

    def split(self) -> list[NDArray[np.float64]]:
        return np.split(self.points, np.cumsum(self.lengths[:-1], dtype=int))


@dataclass(frozen=True)
class Plot:
    """All that the album and the review page need of a sheet."""

    width: float
    height: float
    format: Format | None
    title: str
    strokes: dict[float, Chains]
    """By the width of the pen."""
    fills: list[Chains]
    """Each an outer ring and its holes."""


def plot(sheet: Sheet) -> Plot:
    strokes: dict[float, list[Chains]] = defaultdict(list)
    curves: dict[float, list[Chain]] = defaultdict(list)
    fills: list[Sequence[Chain]] = []
    for mark in sheet.marks():
        if isinstance(mark, Label):
            strokes[round(max(mark.height * 0.085, 0.18), 2)].append(Chains(*mark.strokes()))
        elif isinstance(mark, Solid):
            fills.append([mark.points])
        elif isinstance(mark, Dot):
            fills.append([flatten(Circle(mark.centre, mark.radius))])
        elif isinstance(mark, Region):
            if mark.fill is Fill.SOLID:
                fills += [
                    [list(r.coords) for r in shapely.get_rings(p)] for p in shapely.get_parts(mark.shape)
                ]
            else:
                lines = hatch_lines(mark)
                lengths = shapely.get_num_coordinates(lines).tolist()
                strokes[HATCH_WIDTH].append(Chains(shapely.get_coordinates(lines), lengths))
        else:
            pen = PENS[mark.kind]
            curves[pen.width] += _dashed(flatten(mark), pen.dashes) if pen.dashes else [flatten(mark)]
    for width, chains in curves.items():
        strokes[width].append(Chains.of(chains))
    by_pen = {width: every for width in sorted(strokes) if (every := Chains.joined(strokes[width])).lengths}
    title = f"{sheet.designation} {sheet.name}".strip()
    return Plot(sheet.width, sheet.height, sheet.format, title, by_pen, [*map(Chains.of, fills)])


def _dashed(chain: Chain, pattern: tuple[float, ...]) -> Iterator[Chain]:
    """The pattern is stretched to have a long dash at each end and in the middle, where axes cross."""
    stations = np.cumsum([0, *(dist(a, b) for a, b in pairwise(chain))])
    length, period = stations[-1], sum(pattern)
    if length < 0.8 * period:
        yield chain
        return
    repeats = max(2, 2 * round((length - pattern[0] / 2) / period / 2))
    gaps = period - pattern[0]
    shrink = min(1.0, length / (3 * gaps * repeats))
    dash = (length - repeats * gaps * shrink) / (repeats + 1)
    cuts = np.cumsum([0, *([dash, *(piece * shrink for piece in pattern[1:])] * repeats), dash])
    xs, ys = np.array(chain).T
    for start, end in zip(cuts[::2], cuts[1::2], strict=True):
        along = [start, *stations[(stations > start) & (stations < end)], end]
        yield list(
            zip(np.interp(along, stations, xs).tolist(), np.interp(along, stations, ys).tolist(), strict=True)
        )


def _pdf_paths(chains: Chains, paint: str, per_path: int) -> str:
    pieces = ["%d %d m\n" + "%d %d l\n" * (length - 1) for length in chains.lengths]
    paths = ("".join(pieces[start : start + per_path]) + paint for start in range(0, len(pieces), per_path))
    return "\n".join(paths) % tuple(np.rint(chains.points * _PDF_STEPS).astype(int).ravel().tolist())


def write_pdf(plots: Iterable[Plot], path: Path | str, title: str = "") -> None:
    """An album with each sheet on a page of its own size, and a bookmark for each."""
    from reportlab import rl_config  # only the album needs it, and it is slow to import
    from reportlab.pdfgen.canvas import Canvas

    points = 72 / _MM_PER_INCH
    canvas = Canvas(str(path), invariant=True, pageCompression=True)
    canvas.setTitle(title)
    canvas.setAuthor("")
    canvas.setSubject("")
    canvas.setCreator("cadgen")
    for number, drawn in enumerate(plots):
        canvas.setPageSize((drawn.width * points, drawn.height * points))
        canvas.bookmarkPage(f"sheet{number}")
        canvas.addOutlineEntry(drawn.title or str(number + 1), f"sheet{number}")
        canvas.addLiteral(f"{points / _PDF_STEPS:.9f} 0 0 {points / _PDF_STEPS:.9f} 0 0 cm 1 J 1 j")
        for width, chains in drawn.strokes.items():
            canvas.addLiteral(f"{round(width * _PDF_STEPS)} w\n{_pdf_paths(chains, 'S', _CHAINS_PER_PATH)}")
        for rings in drawn.fills:
            canvas.addLiteral(_pdf_paths(rings, "f*", len(rings.lengths)))
        canvas.showPage()
    as_text, rl_config.useA85 = rl_config.useA85, 0  # spelling the pages in ASCII takes longer than all else
    try:
        canvas.save()
    except OSError as fault:
        raise BuildError(f"Cannot write {path}: {fault.strerror}.") from fault
    finally:
        rl_config.useA85 = as_text


def _svg_path(chains: Chains, height: float) -> str:
    places = np.rint((chains.points * (1, -1) + (0, height)) * _SVG_STEPS).astype(int)
    steps = np.diff(places, axis=0, prepend=[[0, 0]])
    lengths = np.array(chains.lengths, dtype=int)
    starts = np.cumsum(lengths) - lengths
    kept = (steps[:, 0] != 0) | (steps[:, 1] != 0)
    kept[starts] = kept[starts + 1] = True  # a dot is a stroke of no length
    counts = np.add.reduceat(kept, starts, dtype=int).tolist()
    template = "".join("m%d %d" + " %d %d" * (count - 1) for count in counts)
    return (template % tuple(steps[kept].ravel().tolist())).replace(" -", "-")


def to_svg(drawn: Plot) -> str:
    """An ``<svg>`` element that scales to its container. It holds paths only, and none of the user's text."""
    width, height = round(drawn.width * _SVG_STEPS), round(drawn.height * _SVG_STEPS)
    strokes = "".join(
        f'<path stroke-width="{pen * _SVG_STEPS:g}" d="{_svg_path(chains, drawn.height)}"/>'
        for pen, chains in drawn.strokes.items()
    )
    fills = "".join(f'<path d="{_svg_path(rings, drawn.height)}"/>' for rings in drawn.fills)
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}">'
        f'<rect width="{width}" height="{height}" fill="#fff"/>'
        f'<g fill="none" stroke="#000" stroke-linecap="round" stroke-linejoin="round">{strokes}</g>'
        f'<g fill-rule="evenodd">{fills}</g></svg>'
    )


def write_png(sheet: Sheet, path: Path | str, dpi: float = 100, crop: Bounds | None = None) -> None:
    """A picture of the sheet, or of the part ``crop`` (left, bottom, right, top in its millimetres)."""
    left, bottom, right, top = crop or (0, 0, sheet.width, sheet.height)
    size = round((right - left) * dpi / _MM_PER_INCH), round((top - bottom) * dpi / _MM_PER_INCH)
    finer = max(1, min(4, int((_MOST_PIXELS / (size[0] * size[1])) ** 0.5)))
    zoom = dpi / _MM_PER_INCH * finer
    image = Image.new("L", (size[0] * finer, size[1] * finer), 255)
    canvas, drawn = ImageDraw.Draw(image), plot(sheet)

    def pixels(chain: NDArray[np.float64]) -> list[Point]:
        return [((x - left) * zoom, (top - y) * zoom) for x, y in chain.tolist()]

    for outer, *holes in sorted((rings.split() for rings in drawn.fills), key=len, reverse=True):
        canvas.polygon(pixels(outer), fill=0)
        for hole in holes:
            canvas.polygon(pixels(hole), fill=255)
    for width, chains in drawn.strokes.items():
        thick = max(1, round(width * zoom))
        for points in map(pixels, chains.split()):
            canvas.line(points, fill=0, width=thick)
            for point in points if thick > 3 else ():
                canvas.circle(point, (thick - 1) / 2, fill=0)
    image.reduce(finer).save(path, dpi=(dpi, dpi))
