"""A laid-out shaft as the calculation takes it: real spans, true force directions, every stress raiser."""

from collections.abc import Iterator, Sequence
from math import pi

from cadgen.calc.beam import Segment
from cadgen.calc.drive import Drive
from cadgen.calc.shaft_model import (
    BALL_SLOPE_RAD,
    TAPERED_SLOPE_RAD,
    Disc,
    FreeLoad,
    Load,
    MeshPoint,
    Raiser,
    RaiserKind,
    ShaftModel,
)
from cadgen.calc.teeth import BevelTeeth, WormThread
from cadgen.layout.drive.pull import load_point, toward_mate
from cadgen.layout.geometry import Frame
from cadgen.layout.names import member_name
from cadgen.layout.skeleton import Skeleton
from cadgen.layout.train import Pair, Running
from cadgen.layout.turned import Role, Step
from cadgen.layout.units.shaft import NARROW, ShaftPlan
from cadgen.standards.materials import Stock
from cadgen.standards.splines import StraightSpline
from cadgen.text import Text

# Allowable deflection at a mesh, in modules (Иванов, «Детали машин»; Чернавский for the worm).
GEAR_DEFLECTION, BEVEL_DEFLECTION, WORM_DEFLECTION = 0.03, 0.02, 0.01
WEBBED = 0.6  # a wheel's mass over that of a solid disc
STEEL_KG_MM3 = 7.85e-6

OVERHUNG_LOAD = Text("Open transmission", "Открытая передача", "Відкрита передача")
_RAISERS = {
    "end": Text("keyway at the end ⌀{d}", "шпоночный паз на конце ⌀{d}", "шпонковий паз на кінці ⌀{d}"),
    "seat": Text("wheel seat ⌀{d}", "посадка колеса ⌀{d}", "посадка колеса ⌀{d}"),
    "spline": Text("splines ⌀{d}", "шлицы ⌀{d}", "шліци ⌀{d}"),
    "journal": Text("bearing seat ⌀{d}", "посадка подшипника ⌀{d}", "посадка підшипника ⌀{d}"),
    "thread": Text("thread М{d}", "резьба М{d}", "різь М{d}"),
    "teeth": Text("roots of the teeth ⌀{d}", "сечение по впадинам ⌀{d}", "переріз по западинах ⌀{d}"),
    "fillet": Text("fillet at ⌀{d}", "галтель у ступени ⌀{d}", "галтель біля ступеня ⌀{d}"),
    "groove": Text("groove at ⌀{d}", "канавка у ступени ⌀{d}", "канавка біля ступеня ⌀{d}"),
}


def shaft_model(
    drive: Drive,
    skeleton: Skeleton,
    unit: int,
    plan: ShaftPlan,
    stock: Stock,
    pairs: Sequence[Pair],
    run: Running,
) -> ShaftModel:
    axis, duty = skeleton.axes[unit], drive.shafts[unit]
    loads, free, meshes, discs, twisted = [], [], [], [], []
    for mounted in axis.mounted:
        member = mounted.member
        at = axis.frame.local(pairs[member.stage].point)
        force = axis.frame.local_direction(run.forces[member.stage] * (1 if member.driver else -1))
        loads.append(Load(member_name(member), at.z, force.x, force.y, force.z, at.x, at.y))
        twisted.append(at.z)
        kinds = {WormThread: WORM_DEFLECTION, BevelTeeth: BEVEL_DEFLECTION}
        meshes.append(MeshPoint(at.z, kinds.get(type(member.form), GEAR_DEFLECTION) * member.form.module_mm))
        if member.hub:
            discs.append(
                Disc(at.z, round(WEBBED * STEEL_KG_MM3 * pi * member.radius**2 * member.form.width_mm, 1))
            )
    if end := plan.end(1):
        link = drive.input if unit == 0 else drive.output
        twisted.append(end.middle)
        if link.load.angle_deg is None:
            free.append(FreeLoad(end.middle, link.load.force_n))
        elif link.load.force_n:
            line = Frame(z=axis.frame.z, x=toward_mate(axis.frame, link.incline_deg))
            pull = line.turned(link.load.angle_deg * (1 if run.turns[unit] > 0 else -1)).x * link.load.force_n
            at_rim = end.start + load_point(link, end.length)
            loads.append(Load(OVERHUNG_LOAD, at_rim, *axis.frame.local_direction(pull)))
    supports = skeleton.supports_of(unit)
    first, second = sorted(support.side * at for support in supports for at in support.load_centres)
    tapered = any(support.bearing.kind == "tapered" for support in supports)
    return ShaftModel(
        segments=tuple(Segment(step.start, step.end, _core(skeleton, unit, step)) for step in plan.steps),
        supports=(first, second),
        loads=tuple(loads),
        free_loads=tuple(free),
        torque_nm=duty.torque_nm,
        torque_span=(min(twisted), max(twisted)),
        speed_rpm=duty.speed_rpm,
        raisers=tuple(_raisers(skeleton, unit, plan, twisted, (first, second))),
        stock=stock,
        discs=tuple(discs),
        mesh_points=tuple(meshes),
        allowable_slope_rad=TAPERED_SLOPE_RAD if tapered else BALL_SLOPE_RAD,
    )


def _core(skeleton: Skeleton, unit: int, step: Step) -> float:
    if step.role is Role.TEETH:
        cut = next(mounted.member for mounted in skeleton.axes[unit].mounted if mounted.member.hub is None)
        return round(2 * cut.root_radius, 2)
    if step.spline:
        return round(step.spline.root_mm, 2)
    return step.thread.minor_diameter if step.thread else step.mean_diameter


def _raisers(
    skeleton: Skeleton, unit: int, plan: ShaftPlan, loaded: Sequence[float], supports: tuple[float, float]
) -> Iterator[Raiser]:
    """An id begins with the role of the step that must grow if the section fails."""
    low, high = min(*loaded, *supports), max(*loaded, *supports)
    bearings = [
        support.side * at
        for support in skeleton.supports_of(unit)
        for at in {
            support.seat + support.bearing.width_mm / 2,
            support.bearing_end - support.bearing.width_mm / 2,
        }
    ]
    worm = any(isinstance(mounted.member.form, WormThread) for mounted in skeleton.axes[unit].mounted)
    for index, step in enumerate(plan.steps):
        beside = [plan.steps[k] for k in (index - 1, index + 1) if 0 <= k < len(plan.steps)]
        neck = step.role is Role.FREE and any(other.role is Role.TEETH for other in beside)
        found = []
        core, key = _core(skeleton, unit, step), plan.key_in(step)
        keyway = (
            {"keyway_width": key.section.width_mm, "keyway_depth": key.section.shaft_depth_mm} if key else {}
        )
        if step.role is Role.END:
            found.append(("end", step.middle, core, RaiserKind.KEYWAY, keyway))
        elif step.spline:
            cut = RaiserKind.SPLINE if isinstance(step.spline, StraightSpline) else RaiserKind.INVOLUTE_SPLINE
            found.append(("spline", step.middle, core, cut, {}))
        elif step.role is Role.SEAT:
            found.append(("seat", step.middle, core, RaiserKind.PRESS_FIT, keyway))
        elif step.role is Role.JOURNAL:
            found += [
                ("journal", z, core, RaiserKind.PRESS_FIT, {})
                for z in sorted(bearings)
                if step.start < z < step.end
            ]
        elif step.role is Role.THREAD:
            found.append(("thread", step.middle, core, RaiserKind.THREAD, {}))
        elif step.role is Role.TEETH:
            found.append(
                ("teeth", step.middle, core, RaiserKind.WORM_THREAD if worm else RaiserKind.TEETH, {})
            )
        elif step.length < NARROW and step.zone:
            found.append(("groove", step.middle, core, RaiserKind.GROOVE, {}))
        for z, edge, other in ((step.start, step.first, index - 1), (step.end, step.last, index + 1)):
            shoulder = {"shoulder_diameter": _core(skeleton, unit, plan.steps[other % len(plan.steps)])}
            if edge.groove:
                sizes = {"fillet_radius": edge.groove.radius, **shoulder}
                found.append(("groove", z, step.diameter - 2 * edge.groove.depth, RaiserKind.GROOVE, sizes))
            elif edge.fillet and shoulder["shoulder_diameter"] > core + 2:
                found.append(
                    ("fillet", z, core, RaiserKind.FILLET, {"fillet_radius": edge.fillet, **shoulder})
                )
        for number, (name, z, diameter, kind, sizes) in enumerate(found, 1):
            if low <= z <= high:
                title = _RAISERS[name].format(d=round(core if name == "teeth" else step.diameter, 1))
                label = f"{'neck' if neck else step.role}-{index + 1}-{number}"
                yield Raiser(label, title, z, diameter, kind, roughness=step.roughness or 3.2, **sizes)
