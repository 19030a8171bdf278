"""From a brief to a package in its folder."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from cadgen.brief import Brief, PartBrief
from cadgen.design import Designed, designed_from
from cadgen.errors import NoDesignError
from cadgen.package.contents import jobs_of
from cadgen.package.crew import USUAL_PROCESSES, Progress, hired, process_count, run_jobs
from cadgen.package.failure import naming_brief, reported
from cadgen.package.folder import open_folder
from cadgen.package.groups import DESIGN, fingerprints
from cadgen.package.manifest import Manifest
from cadgen.package.worker import Worker


@dataclass(frozen=True)
class Staged:
    manifest: Manifest
    refusals: tuple[str, ...]
    missing_drawings: int = 0


@dataclass(frozen=True)
class Made:
    design: Designed
    files: tuple[Path, ...]
    notices: tuple[str, ...]
    missing_drawings: int


def make_package(
    brief: Brief | PartBrief,
    origin: str,
    path: Path,
    groups: Sequence[str],
    processes: int | None = None,
    progress: Progress | None = None,
) -> Made:
    """Design and write. Messages call the brief ``origin``. Whatever is raised, the folder is as it was."""
    count = process_count(processes, USUAL_PROCESSES)
    with reported(str(path)), hired(count if set(groups) != {DESIGN} else 1) as workers:
        with naming_brief(origin), reported("the calculation"):
            designed = designed_from(brief)
        with open_folder(path) as folder:
            staged = stage(designed, groups, folder.staging, workers, progress)
            committed = folder.commit(staged.manifest, fingerprints(brief))
    return Made(designed, committed.files, (*staged.refusals, *committed.notices), staged.missing_drawings)


def stage(
    designed: Designed,
    groups: Sequence[str],
    staging: Path,
    workers: Sequence[Worker] = (),
    progress: Progress | None = None,
) -> Staged:
    """Write the groups' files into an empty folder. A refusal of all that was asked for is an error."""
    jobs = jobs_of(designed, groups, len(workers))
    outcomes = run_jobs(jobs, designed, staging.absolute(), workers, progress).values()
    files = {name: entry for outcome in outcomes for name, entry in outcome.files.items()}
    refusals = tuple(outcome.refusal for outcome in outcomes if outcome.refusal)
    if refusals and all(entry.group == DESIGN for entry in files.values()):
        raise NoDesignError("\n".join(refusals))
    missing = sum(
        job.group == "drawings" and bool(each.refusal) for job, each in zip(jobs, outcomes, strict=True)
    )
    return Staged(Manifest(fingerprints(designed.brief, groups), files), refusals, missing)
