"""One label, one method: all runs of a label have read the same version of each of the user's files."""

from collections.abc import Iterable

from biconpart.benchmark.entrants import Entrant
from biconpart.benchmark.imports import digest_of
from biconpart.benchmark.measuring import Outcome
from biconpart.benchmark.opened_files import Digests, path_named, places_of
from biconpart.instances.formats.stored.results import Row, changed_file, files_of


class FilesRead:
    """What each label's runs have read so far. Runs may read different files, say one for each seed."""

    def __init__(self, entrants: Iterable[Entrant], rows: list[Row]) -> None:
        self._entrants = {entrant.label: entrant for entrant in entrants}
        self._data: dict[str, Digests] = {label: {} for label in self._entrants}
        for row in rows:
            self._data.get(row["method"], {}).update(files_of(row))

    def change_on_disk(self, are_here: bool) -> str | None:
        """In words. Unless the runs `are_here`, a file may be on their machines alone."""
        for label, entrant in self._entrants.items():
            places = places_of(entrant.home)
            for name, digest in self._data[label].items():
                path = path_named(name, places)
                if path and path.is_file() and digest_of(path) != digest:
                    return f"{label} with another {name}"
                if path and are_here and not path.is_file():
                    return f"{label} with a file {name} that is no longer there"
        return None

    def add(self, outcome: Outcome) -> str | None:
        """The name of a file that has changed, in which case nothing is added."""
        label, files = outcome.row["method"], files_of(outcome.row)
        modules = {module.relative_path.as_posix(): module.digest for module in self._entrants[label].modules}
        name = changed_file(modules | self._data[label], files | outcome.other_files)
        if name is None:
            self._data[label] |= files
        return name
