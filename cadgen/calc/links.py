"""Design what stands between motor and reducer, or between reducer and machine."""

from collections.abc import Callable

from cadgen.calc.chain import design_chain
from cadgen.calc.coupling import design_coupling
from cadgen.calc.flat_belt import design_flat_belt
from cadgen.calc.lead_screw import ScrewMotion, design_lead_screw, screw_motion
from cadgen.calc.link_task import EFFICIENCY, RATIOS, Link, LinkPins, LinkTask
from cadgen.calc.open_gear_link import design_open_gears
from cadgen.calc.record import Record
from cadgen.calc.toothed_belt import design_toothed_belt
from cadgen.calc.v_belt import design_v_belt

__all__ = [
    "EFFICIENCY",
    "RATIOS",
    "Link",
    "LinkPins",
    "LinkTask",
    "ScrewMotion",
    "design_link",
    "screw_motion",
]

_DESIGNERS: dict[str, Callable[[Record, LinkTask], Link]] = {
    "coupling": design_coupling,
    "v-belt": design_v_belt,
    "poly-v-belt": design_v_belt,
    "flat-belt": design_flat_belt,
    "toothed-belt": design_toothed_belt,
    "chain": design_chain,
    "open-gear": design_open_gears,
    "lead-screw": design_lead_screw,
}


def design_link(record: Record, task: LinkTask) -> Link:
    """The smallest standard link that passes every check, with its steps written into ``record``.

    A pinned design is returned even if it fails: ``record.ok`` tells. A need beyond a table is a
    ``CatalogueError``, and a pin that no standard size has is an ``InputError``.
    """
    return _DESIGNERS[task.kind](record, task)
