"""What a package holds: the one table of its jobs. A new file is a function and a line here.

This module must load without CadQuery, so each writer imports what it needs when it runs.
"""

from collections.abc import Collection
from pathlib import Path
from typing import Any

from cadgen.design import Design, Designed
from cadgen.errors import InputError
from cadgen.layout.drive.assemble import made_parts
from cadgen.layout.single import PartDesign
from cadgen.package.groups import DESIGN
from cadgen.package.job import Job
from cadgen.package.sheets import ALBUM, sheet_jobs
from cadgen.package.solids import solid_jobs
from cadgen.report.design_json import design_json

MODEL = "model"  # the lane of the jobs that write solids and meshes
SCENE = "model for the page"
PRINT_FILES = ("print/assembled.step", "print/plate-1.3mf", "print/exploded.png", "print/README.md")


def jobs_of(design: Designed, groups: Collection[str], workers: int = 0) -> list[Job]:
    """The jobs of these groups, in the order in which to start them."""
    if isinstance(design, PartDesign):
        return _part_jobs(groups)
    keys = [part.key for part in design.reducer.assembly.distinct_parts()]
    part_steps = tuple(f"step/parts/{key}.step" for key in keys)
    part_meshes = tuple(f"stl/{key}.stl" for key in keys)
    shown = (ALBUM,) if "drawings" in groups else ()
    table = [
        Job("design.json", DESIGN, _design_json, ("design.json",)),
        Job("note", "report", _note, ("note.docx",)),
        *solid_jobs(groups, workers),
        Job("print kit", "print", _print_kit, PRINT_FILES, "print", may_refuse=True),
        *(sheet_jobs(design) if "drawings" in groups else ()),
        Job(SCENE, "report", _scene, (), MODEL),
        Job("STEP", "step", _step, ("step/reducer.step", *part_steps), MODEL),
        Job("drive STEP", "step", _drive_step, ("step/drive.step",), MODEL),
        Job("drive STL", "stl", _drive_stl, (), MODEL),
        Job("STL", "stl", _stl, ("stl/reducer.stl", *part_meshes), MODEL),
        Job("review page", "report", _page, ("index.html",), needs=(SCENE, *shown), lists_files=True),
    ]
    return [job for job in table if job.group in groups]


def _part_jobs(groups: Collection[str]) -> list[Job]:
    table = [
        Job("design.json", DESIGN, _design_json, ("design.json",)),
        Job("STEP", "step", _part_step, ("step/part.step",), MODEL),
        Job(
            "drawing",
            "drawings",
            _part_drawing,
            ("drawings/part.dxf", "drawings/album.pdf"),
            MODEL,
            may_refuse=True,
        ),
        Job("STL", "stl", _part_stl, ("stl/part.stl",), MODEL),
    ]
    jobs = [job for job in table if job.group in groups]
    if len(jobs) < min(len(groups), 2):
        raise InputError("--only: a single part has no print kit or report. Choose from step, stl, drawings.")
    return jobs


def _part_step(design: PartDesign, folder: Path) -> None:
    from cadgen.export.step import write_step

    write_step(design.part, folder / "step/part.step", design.brief.document.language)


def _part_stl(design: PartDesign, folder: Path) -> None:
    from cadgen.export.stl import write_stl

    write_stl(design.part, folder / "stl/part.stl")


def _part_drawing(design: PartDesign, folder: Path) -> None:
    from cadgen.drafting import write_pdf
    from cadgen.drawings.album import write_sheets
    from cadgen.drawings.context import Context
    from cadgen.drawings.parts import part_drawing

    document = design.brief.document
    plots = write_sheets(design.part.key, part_drawing(design.part, Context(document)), folder)
    write_pdf(plots, folder / "drawings/album.pdf", design.part.name[document.language])


def _design_json(design: Designed, folder: Path) -> None:
    (folder / "design.json").write_bytes(design_json(design).encode("utf-8"))


def _note(design: Design, folder: Path) -> None:
    from cadgen.drawings.drive.scheme import scheme_png
    from cadgen.report.note import write_note

    scheme = scheme_png(design.drive, design.reducer, design.brief.document.language)
    write_note(design, folder / "note.docx", scheme)


def _step(design: Design, folder: Path) -> None:
    from cadgen.export.step import write_step

    assembly, language = design.reducer.assembly, design.brief.document.language
    write_step(assembly, folder / "step/reducer.step", language)
    for part in assembly.distinct_parts():
        write_step(part, folder / f"step/parts/{part.key}.step", language)


def _drive_step(design: Design, folder: Path) -> None:
    from cadgen.export.step import write_step

    plan, language = design.plan, design.brief.document.language
    write_step(plan.assembly, folder / "step/drive.step", language)
    write_step(plan.frame.assembly, folder / "step/parts/frame.step", language)
    for part in made_parts(plan):
        write_step(part, folder / f"step/parts/{part.key}.step", language)


def _drive_stl(design: Design, folder: Path) -> None:
    from cadgen.export.stl import write_stl

    for part in made_parts(design.plan):
        write_stl(part, folder / f"stl/{part.key}.stl")


def _stl(design: Design, folder: Path) -> None:
    from cadgen.export.stl import write_stl

    write_stl(design.reducer.assembly, folder / "stl/reducer.stl")
    for part in design.reducer.assembly.distinct_parts():
        write_stl(part, folder / f"stl/{part.key}.stl")


def _scene(design: Design, folder: Path) -> str:
    from cadgen.report.page.scene import scene_json

    return scene_json(design.plan.assembly, design.brief.document.language)


def _page(design: Design, folder: Path, scene: str, *rest: Any) -> None:
    from cadgen.report.page.document import write_page

    *album, files = rest
    write_page(design, scene, album[0] if album else {}, files, folder / "index.html")


def _print_kit(design: Design, folder: Path) -> None:
    from cadgen.printing.files import write_kit
    from cadgen.printing.scale import design_kit

    write_kit(
        design_kit(design.reducer, design.brief.print), folder / "print", design.brief.document.language
    )
