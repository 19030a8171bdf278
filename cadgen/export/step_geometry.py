"""A solid as STEP entities, translated once and then written into every file that holds the part."""

import io
import re
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from OCP.IFSelect import IFSelect_RetDone
from OCP.Interface import Interface_Static
from OCP.Message import Message, Message_Gravity
from OCP.STEPControl import STEPControl_AsIs, STEPControl_Writer

from cadgen.errors import BuildError
from cadgen.layout.product import Shape
from cadgen.solids.build import build_shape
from cadgen.solids.store import stored

_NUMBER = re.compile(r"#(?<!Context #)(\d+)")  # but for the name that OCCT gives a context
_REPRESENTATION = re.compile(r"\n#(\d+) = \w*SHAPE_REPRESENTATION\('',\(([^)]*)\),#(\d+)\);")


@dataclass(frozen=True)
class Geometry:
    """Entities numbered from 1, to be numbered anew for each file."""

    template: str  # with %d for every number
    numbers: NDArray[np.int64]
    origin: int  # the placement at the part's own frame
    solids: tuple[int, ...]
    context: int

    @property
    def count(self) -> int:
        return int(self.numbers.max())

    def text(self, after: int) -> str:
        return self.template % tuple((self.numbers + after).tolist())


@stored
def geometry_of(shape: Shape) -> Geometry:
    """All that OCCT writes between the shape's representation and the end of its context."""
    text = _translated(shape)
    representations = list(_REPRESENTATION.finditer(text))
    end = text.rfind("\n#", 0, text.find("PRODUCT_RELATED_PRODUCT_CATEGORY"))
    if len(representations) != 1 or end < representations[0].end():
        raise BuildError("its solid is not translated to STEP as one shape")
    found = representations[0]
    before = int(found[1])
    pieces = _NUMBER.split(text[found.end() + 1 : end + 1].replace("%", "%%"))
    numbers = np.array(list(map(int, pieces[1::2]))) - before
    if numbers.min() < 1:
        raise BuildError("its geometry in STEP refers to its product")
    origin, *solids = (int(number) - before for number in _NUMBER.findall(found[2]))
    return Geometry("#%d".join(pieces[::2]), numbers, origin, tuple(solids), int(found[3]) - before)


def _translated(shape: Shape) -> str:
    """A STEP file with each entity on one line."""
    # OCCT prints its statistics on stdout.
    Message.DefaultMessenger_s().Printers().First().SetTraceLevel(Message_Gravity.Message_Fail)
    writer, stream = STEPControl_Writer(), io.BytesIO()
    Interface_Static.SetIVal_s("write.surfacecurve.mode", 0)  # readers recompute these; half the size
    Interface_Static.SetIVal_s("write.step.assembly", 0)  # the solids of a bearing are one part
    transferred = writer.Transfer(build_shape(shape).wrapped, STEPControl_AsIs)
    if transferred != IFSelect_RetDone or writer.WriteStream(stream) != IFSelect_RetDone:
        raise BuildError("its solid could not be translated to STEP")
    return re.sub(r"\n +", "", stream.getvalue().decode("ascii").replace("\r", ""))
