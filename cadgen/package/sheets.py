"""The jobs that write drawings: one for each drawing, and one that binds them into the album.

The album's job returns the plot of every sheet, by its file's stem, to the jobs that need it.
"""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from cadgen.design import Design
from cadgen.drawings.album import (
    Entry,
    Kind,
    contents,
    draw,
    draw_for_drive,
    file_name,
    specification_stem,
    write_sheets,
)
from cadgen.errors import BuildError, NoDesignError
from cadgen.layout.bom import drive_bill
from cadgen.package.failure import reported, tracing
from cadgen.package.job import Job

if TYPE_CHECKING:
    from cadgen.drafting import Plot, Sheet

ALBUM = "album"
_GROUP = "drawings"
_LANES = {  # the slowest first
    Kind.ASSEMBLY: "assemblies",  # the two show the same parts
    Kind.GENERAL: "assemblies",
    Kind.CASTING: "castings",
    Kind.FRAME: "parts",
    Kind.PART: "parts",
    Kind.SCHEME: None,
}


def sheet_jobs(design: Design) -> list[Job]:
    """In the order in which to start them."""
    bill = drive_bill(design.plan.assembly, design.brief.document.designation)
    entries = list({entry.stem: entry for entry in contents(bill)}.values())
    of_reducer = {entry.stem for entry in contents(bill.units[0])}
    drawn = [entry for kind in _LANES for entry in entries if entry.kind is kind]
    jobs = [
        Job(
            f"drawing {entry.stem}",
            _GROUP,
            partial(_drawing, draw if entry.stem in of_reducer else draw_for_drive, entry),
            (file_name(entry.stem),),
            _LANES[entry.kind],
            may_refuse=True,
        )
        for entry in drawn
    ]
    files = (
        *(file_name(entry.stem) for entry in entries if entry not in drawn),
        "drawings/album.pdf",
        "bom.csv",
    )
    album = partial(_album, [entry.stem for entry in drawn])
    return [*jobs, Job(ALBUM, _GROUP, album, files, needs=tuple(job.name for job in jobs))]


def _drawing(
    writer: Callable[[Entry, Design], list["Sheet"]], entry: Entry, design: Design, folder: Path
) -> list["Plot"]:
    try:
        with reported(entry.stem):
            sheets = writer(entry, design)
    except BuildError as error:  # one sheet that cannot be drawn must not cost the user all the others
        if tracing():
            raise
        raise NoDesignError(str(error)) from error
    return write_sheets(entry.stem, sheets, folder)


def _album(
    stems: Sequence[str], design: Design, folder: Path, *drawn: list["Plot"] | None
) -> dict[str, list["Plot"]]:
    """Specifications come last, since they state the formats of the drawings."""
    from cadgen.drafting import write_pdf
    from cadgen.drawings.context import Context
    from cadgen.drawings.specs import bom_csv, formats_of, sections_of, specification_sheets

    context = Context.of_drive(design.brief.document, design.plan.assembly, design.reducer)
    bill = context.bill_of(design.plan.assembly)
    made = {stem: plots for stem, plots in zip(stems, drawn, strict=True) if plots}
    formats = formats_of(made)
    for unit in bill.all_bills():
        stem = specification_stem(unit.assembly)
        made[stem] = write_sheets(stem, specification_sheets(unit, context, formats), folder)
    album = {entry.stem: made[entry.stem] for entry in contents(bill) if entry.stem in made}
    pages = [page for plots in album.values() for page in plots]
    write_pdf(pages, folder / "drawings/album.pdf", context.say(bill.assembly.name))
    sections = sections_of(context.bill_of(design.reducer.assembly), context, formats)
    (folder / "bom.csv").write_bytes(bom_csv(sections, context))
    return album
