"""Standard parts and small fittings as ready ``Part`` records. The axis of each is Z.

``screws`` puts fasteners in place and makes their holes.
"""

from cadgen.layout.hardware.bearings import bearing_part, seal_part
from cadgen.layout.hardware.fasteners import (
    PIN_TAPER,
    bolt,
    bolt_thread_length,
    key,
    nut,
    set_screw,
    spring_washer,
    taper_pin,
)
from cadgen.layout.hardware.locks import lock_nut, retaining_ring, tab_washer
from cadgen.layout.hardware.plugs import DIPSTICK_TIP, breather, dipstick, drain_plug, fitting_head, gasket

__all__ = [
    "DIPSTICK_TIP",
    "PIN_TAPER",
    "bearing_part",
    "bolt",
    "bolt_thread_length",
    "breather",
    "dipstick",
    "drain_plug",
    "fitting_head",
    "gasket",
    "key",
    "lock_nut",
    "nut",
    "retaining_ring",
    "seal_part",
    "set_screw",
    "spring_washer",
    "tab_washer",
    "taper_pin",
]
