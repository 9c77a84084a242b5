"""Pick the rows of one algorithm on one problem from tables that may hold others too."""

from collections.abc import Callable, Sequence

from paretopress.readers.columns.roles import Columns
from paretopress.readers.names import fold, is_respelt, one_or_two
from paretopress.readers.options import Wanted
from paretopress.readers.reading import Absent, some


def pick_rows(files: Sequence[Columns], wanted: Wanted) -> list[Columns]:
    """Narrows each file's rows, and returns the files that take part. An empty file is a run."""
    files = _left(files)
    if wanted.problem:
        files = _pick(files, "problem", wanted.problem, wanted.is_other_problem)
    for role, size in (("n_obj", len(wanted.objectives)), ("n_var", wanted.n_var)):
        files = _pick_size(files, role, size)
    if wanted.algorithm:
        files = _pick(files, "algorithm", wanted.algorithm, wanted.is_other_algorithm)
    return files


def _left(files: Sequence[Columns]) -> list[Columns]:
    return [file for file in files if len(file.rows) or not len(file.table)]


def _present(files: Sequence[Columns], role: str) -> dict[str, Columns]:
    """Each name, with a file that has it."""
    return {name: file for file in files for name in file.present(role)}


def _pick(
    files: list[Columns], role: str, spellings: Sequence[str], is_other: Callable[[str], bool]
) -> list[Columns]:
    if not (present := _present(files, role)):
        return files
    alike = ([name for name in present if fold(name) == fold(own)] for own in spellings)
    matches = next(filter(None, alike), [])
    name, file = next(iter(present.items()))
    for match in (match for match in matches if not is_respelt(matches[0], match)):
        present[match].table.fail_header(one_or_two(role, matches[0], match))
    if not matches and len(present) == 1 and (file.is_selected_by(role) or not is_other(name)):
        if not file.is_selected_by(role) and fold(name.split("/")[0]) not in map(fold, spellings):
            file.reading.notice(
                file.table.place, f'the {role} "{name}" is taken for {spellings[0]}'
            )
        return files
    if not matches:
        column = next((file.table.name(column) for column in file.of(role)), f"{{{role}}}")
        leave = ', or leave it out of a comparison\'s "problems"' * (role == "problem")
        error = file.table.error(
            file.table.header_line,
            f'"{column}" tells {role}s apart, and has no rows of {spellings[0]}, only of '
            f'{some(present)}. Match the names with "names: {{{name}: {spellings[0]}}}"{leave}',
        )
        raise Absent(str(error))
    file.reading.note_names(role, present, matches)
    kept = []
    for file in files:
        if labels := file.names(role):
            file.keep(labels.mask(matches.__contains__, file.rows))
        is_named = len(present) == 1 or labels is None or not set(matches).isdisjoint(labels.names)
        kept += [file] * bool(len(file.rows) or (not len(file.table) and is_named))
    return kept


def _pick_size(files: list[Columns], role: str, size: int) -> list[Columns]:
    present = _present(files, role)
    if not present or (not size and len(present) == 1):
        return files
    file = next(iter(present.values()))
    if str(size) not in present:
        own = f"the problem {size}" if size else f'the problem does not state its "{role}"'
        hint = "".join(f'; or say "ignore: [{file.table.name(c)}]"' for c in file.of(role))
        cause = f"the rows have {role} {some(present)}, but {own}{hint}"
        raise Absent(str(file.table.error(file.table.header_line, cause)))
    for file in files:
        if labels := file.names(role):
            file.keep(labels.mask(str(size).__eq__, file.rows))
    return _left(files)
