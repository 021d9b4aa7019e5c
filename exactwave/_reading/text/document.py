"""Going through a text's statements, so that each becomes taps, a label, a note or a refusal."""

import re
from dataclasses import dataclass, field, replace

from numfield import InputError
from numfield._internal import check_limit

from ..draft import Draft, reading
from ..grammar.cells import has_numbers, is_plain, unknown_words, with_point
from ..grammar.declarations import Assignment, Target, assignments, target_of
from ..grammar.functions import is_maker
from ..grammar.names import Binding, Scope
from ..grammar.parser import evaluate
from ..grammar.values import Items, Scalar
from ..layout.cells import Cells, Grid, quoted
from ..layout.fitness import fits
from ..layout.indices import whole
from ..layout.titles import has_role, is_index_title
from ..scanning.languages import PLAIN, Languages
from ..scanning.tokens import OPENERS, TextToken, Tokens, has, spelled, split
from .lines import SEPARATORS, is_one_list, is_row, label_size, rough_cells, starts_empty, unwrapped
from .lists import check_run_on, grids_in
from .program import Interpreter
from .skipped import ADVICE, TAP_LIKE, Skipped, is_summary
from .statements import statements
from .tables import TextTable, grids_of_table

# Lines that say nothing of the taps: of code, of a spreadsheet's export, and of the consoles of pandas, R and Julia.
_IDLE = re.compile(
    r"""(?i:end\w*+|return(?:\ [01])?|begin|quit|exit|clear|clc|"?sep=.?"?|(?:(?:library|use)\ ieee|assert)\b.*)[\s;]*+
    |default\ *+:\ *+\w++\ *+<?=\ *+(?:\d*+'s?[dhb]?)?0++
    |(?:Name:\ .*,\ )?(?:Length:\ \d+,\ )?dtype:\ \w++
    |(?:[\s|]*+(?:<(?:int|dbl)>|(?:Int|Float)64))++ | \[\[\d++\]\]""",
    re.VERBOSE,
)
_SECTION = re.compile(
    r"(?i)columns? ++(\d{1,9})(?: ++(?:through|to|and) ++(\d{1,9}))?:?|\[,(\d{1,9})\](?:.*\[,(\d{1,9})\])?"
)
_SIZE = re.compile(r"(\d{1,9})(?:-element\b.*| ?[×x] ?(\d{1,9})( ++[A-Za-z].*)?)")
_SCALE = re.compile(r"([\d.]++(?:[eE][-+]?\d++)?) *+\*")
_EQUATION_NUMBER = re.compile(r"\([1-9]\d?(?:\.\d\d?)?[a-z]?\)")
_YEAR = re.compile(r"\d{1,2} \((?:19|20)\d\d\)")  # after a filter's length
_ROW_KINDS = {"number", "-", *SEPARATORS}
_BLANK_KINDS = {*SEPARATORS, ")", "]", "}"}
_NEAR = 0.01  # of a sum rule


@dataclass
class _Block:
    """A table with its first line, its name, and a lone number above it, which may be its first tap."""

    table: TextTable = field(default_factory=TextTable)
    line: int = 0
    before: Binding | None = None


class Document:
    """The lists and tables of a text."""

    def __init__(self, tokens: Tokens, languages: Languages, draft: Draft):
        self.draft, self.languages, self.skipped = draft, languages, Skipped()
        self.scope = Scope(languages, draft.notes)
        self.program = Interpreter(self.scope, self.skipped)
        self.blocks: list[_Block] = []
        self.lists: list[Binding] = []  # those that gave grids
        self.next = _Block()  # gathers what is said of the table or list to come
        self.open: TextTable | None = None  # the table that a row would join
        self.is_after_blank = self.is_after_empty_cells = False
        self.opening = ""
        for statement in statements(tokens, languages, draft.notes):
            is_blank = all(token.kind in _BLANK_KINDS or not token.text for token in statement)
            if not is_blank:
                with reading(f"line {statement[0].line}"):
                    self.take(statement)
                self.opening = self.opening or spelled(statement)
            self.is_after_blank = is_blank
            self.is_after_empty_cells = is_blank and (self.is_after_empty_cells or bool(statement))

    def grids(self) -> list[Grid]:
        """The grids, in their order."""
        if not self.opening:
            raise InputError("the input is empty")
        if self.next.table.size or self.next.table.sections:
            raise InputError("the text ends before the numbers that it announces")
        found = [(block.line, grid) for block in self.blocks for grid in self.grids_of_block(block)]
        self.lists = self.placed_lists()
        for binding in self.lists:
            assert isinstance(binding.value, Items)
            for grid in grids_in(binding.value, self.draft.notes):
                grid.label, grid.lines = grid.label or binding.label, [binding.line] * len(grid.rows)
                found.append((binding.line, grid))
        if not found:
            return [self.lone_number()]
        found.sort(key=lambda pair: pair[0])
        for _, grid in found:
            if self.languages.may_be("plain") or grid.is_table:
                check_run_on(grid, self.draft)
        if self.scope.has_cut_a_run:  # one inference is not built on another; a verdict says if they are one side
            self.draft.side_given = "stated"
        self.draft.notes += self.skipped.notes(found[0][0])
        return [grid for _, grid in found]

    def placed_lists(self) -> list[Binding]:
        """The lists, each from the index that a constant such as `h_start` gives it."""
        for binding in self.scope.bindings:
            start = self.scope.find(f"{binding.name}_start") if isinstance(binding.value, Items) else None
            if start and isinstance(start.value, Scalar) and isinstance(binding.value, Items):
                binding.value = replace(binding.value, start=start.value.whole())
                for used in filter(None, [start, self.scope.find(f"{binding.name}_length")]):
                    used.in_list = True
        return self.program.lists()

    def lone_number(self) -> Grid:
        """The one tap of a text such as `a = 1`."""
        unused = self.program.unused()
        if len(unused) == 1 and isinstance(unused[0].value, Scalar) and re.match(r"[^\d=]++=", unused[0].text):
            return Grid([[unused[0].value.text]], lines=[unused[0].line])
        hint = ": give named taps an index, as in h0 = 0.5" if sum(bool(x.value) for x in unused) > 1 else ""
        if failed := next((x for x in unused if x.problem and not hint), None):
            hint = f": line {failed.line}: {failed.problem}"
        raise InputError(f"no taps and no expression in z were found in {quoted(self.opening)}{hint}")

    def take(self, tokens: Tokens) -> None:
        """Take one statement."""
        if _ROW_KINDS.issuperset([token.kind for token in tokens]):
            self.row(tokens)
            return
        tokens = unwrapped(self.without_equation_number(tokens))
        if self.is_announcement(spelled(tokens)) or self.program.takes(tokens):
            return
        elif parts := assignments(tokens, self.languages):
            for part in parts:
                self.assignment(tokens[0].line, part, is_first=part is parts[0])
        elif not self.takes_list(tokens):
            self.words_or_row(tokens)

    def without_equation_number(self, tokens: Tokens) -> Tokens:
        """A list without the number that a book prints after it."""
        last = tokens[-1]
        is_apart = last.kind == "(" and len(last.gap.expandtabs()) > 1 and has(tokens[:-1], ",", "[", "{")
        if is_apart and tokens[-2].kind != "," and _EQUATION_NUMBER.fullmatch(spelled([last])):
            self.skipped.note(last.line, spelled([last]))
            return tokens[:-1]
        return tokens

    def is_announcement(self, text: str) -> bool:
        """Take what a console says of the numbers that follow: their columns, their size, or their factor."""
        if section := _SECTION.fullmatch(text):
            first, last = int(section[1] or section[3]), int(section[2] or section[4] or section[1] or section[3])
            self.open = self.open if first > 1 else None
            table = self.open or self.next.table
            table.sections.append((len(table.lines), first, last))
        elif (size := _SIZE.fullmatch(text)) and (self.open is None or size[3] or not size[2]):
            is_frame = "DataFrame" in text  # whose rows are numbered
            self.open, self.next.table.size = None, (int(size[1]), int(size[2] or 1) + is_frame)
        elif scale := _SCALE.fullmatch(text):
            self.open, self.next.table.factor = None, scale[1]
        else:
            return _IDLE.fullmatch(text) is not None
        return True

    def row(self, tokens: Tokens) -> None:
        """Take a row of a table. After a label in a cell of its own, that cell must be empty."""
        is_misaligned = self.open and starts_empty(self.open.lines[0]) and not starts_empty(tokens)
        if self.open and is_misaligned and self.open.has_label_cell:
            self.open = None
        if self.open is None:
            block, self.next = self.next, _Block()
            block.line, self.open = tokens[0].line, block.table
            self.blocks.append(block)
            check_limit("unknowns", len(self.blocks), "a text of {} lists or more")
        elif self.is_after_blank:
            self.open.breaks.append(len(self.open.lines))
            self.open.has_empty_row |= self.is_after_empty_cells
        self.open.lines.append(_without_marks(tokens, self.open))
        check_limit("taps", len(self.open.lines), "a table of {} taps or more")

    def labelled_row(self, label: str, tokens: Tokens, is_cell: bool = False) -> None:
        """Take a row that starts a table of its own, unless the row above has the same label."""
        if self.open is None or self.open.label != label:
            self.skipped.add(tokens[0].line, label)
            if self.open and self.open.label and not self.is_after_blank:
                self.next.table.headings = self.open.headings
            self.open, self.next.table.label, self.next.table.has_label_cell = None, label, is_cell
        self.row(tokens)

    def heading(self, tokens: Tokens) -> None:
        """Take a line of words."""
        text = spelled(tokens)
        if self.open and self.open.headings and spelled(self.open.headings[-1]) == text:
            return  # again, on a new page
        word = text.strip(" \t,;|")
        is_lone = not re.search(r"[\s,;|(]", word) and not has_role(word)
        if self.open and is_lone and not self.is_after_blank and (len(word) > 2 or not self.open.headings):
            self.row(tokens)  # a bad cell
            return
        self.skipped.add(tokens[0].line, text)
        self.open = None
        is_frame = self.next.table.size and tokens[0].text == "Row"
        self.next.table.headings.append([token for token in tokens if not (is_frame and token.kind == "|")])

    def words_or_row(self, tokens: Tokens) -> None:
        """Take a row, good or bad; a row or a number after its label; or a heading."""
        if is_row(tokens, self.open is not None and not self.is_after_blank):
            self.row(tokens)
            return
        size = label_size(tokens)
        head, rest = tokens[:size], tokens[size:]
        if not has_numbers(rest) or has(rest, "[", "{") or _YEAR.fullmatch(spelled(rest)):
            self.heading(tokens)
            return
        label, cells = spelled(head).strip(" \t\"',;|"), rough_cells(rest)
        is_separated = starts_empty(rest)
        if len(cells) == 1:
            target = target_of([token for token in head if token.kind not in SEPARATORS], PLAIN)
            self.number(tokens[0].line, Assignment(target, "", cells[0]), spelled(tokens))
        elif (
            len(cells) > 2 or is_separated or not is_plain(cells[1]) or TAP_LIKE.search(spelled(rest)) or has(rest, "/")
        ):
            self.labelled_row(label, [token for token in head if token.kind in SEPARATORS] + rest, is_cell=True)
        else:  # CDF 9 7
            self.heading(tokens)

    def assignment(self, line: int, part: Assignment, is_first: bool) -> None:
        """Take a name with a list, a row, a number, or nothing yet."""
        label, text = part.target.label, spelled(part.value)
        cells = self.bare_cells(part)
        if not label or (not is_first and is_index_title(label) and has(part.value, ",")):
            self.skipped.note(line, part.text)  # the end of h0 = sqrt(2)/4 = 0.3536, or the range of an index
        elif not part.value or _SIZE.fullmatch(text):
            self.open, self.next.before, self.next.table.label = None, None, label
            self.is_announcement(text)
            self.skipped.add(line, label)
        elif len(cells) < 2:
            self.number(line, part, part.text)
        elif len(label) == 1 and len(cells) == 3 and re.match(r"\d++\s++-?\d++\s++-?\d*+\.\d", text):
            self.skipped.note(line, f"{label} = {part.value[0].raw}")  # a book's N = 2, before its first index and tap
            self.open = None
            self.row(part.value[1:])
        elif len(cells) > 2 or part.operator == "=" or label.isidentifier() or re.search(r"[./]|,$", text):
            self.open = None
            self.labelled_row(label, part.value)
        else:
            self.skipped.add(line, part.text)

    def bare_cells(self, part: Assignment) -> list[Tokens]:
        """The cells of a value that may be a row of print: it has no brackets and no words, and is no code."""
        is_code = part.operator != ":" and not self.languages.may_be("plain")
        if is_code or has(part.value, "[", "{", "<") or unknown_words(part.value) or is_one_list(part.value):
            return []
        return rough_cells(part.value)

    def number(self, line: int, part: Assignment, text: str) -> None:
        """Take a name for a number, for a list in brackets, or for something that is neither."""
        if re.match(r"[-+]?[\d.]", part.target.label) and part.target.name and not part.target.subscripts:
            self.skipped.add(line, part.target.label.removesuffix(part.target.name))
        is_comma = re.fullmatch(r"[-+]?(?:0,\d++|\d,\d{4,}+)", spelled(part.value[:5])) and len(part.value) < 5
        binding = self.program.assign(replace(part, value=with_point(part.value)) if is_comma else part, line)
        if binding is None or isinstance(binding.value, Items):
            self.open, self.next = None, _Block()
            return
        binding.text = text
        is_tap = binding.index is not None or bool(part.target.subscripts)
        if binding.value is None and not is_tap:
            self.open = None
            self.next.table.headings.append([TextToken("name", text, line, text=text)])
        elif self.open and not is_tap and TAP_LIKE.search(spelled(part.value)) and not is_summary(part.target.label):
            raise InputError(f"{quoted(text)} may be one more tap: {ADVICE}")
        else:
            self.open, self.next.before, self.next.table.has_title = None, binding, True

    def takes_list(self, tokens: Tokens) -> bool:
        """Take a statement that is a list with no `=` before it, perhaps after a label."""
        start = next((k for k, token in enumerate(tokens) if is_one_list([token], tokens[max(k - 1, 0) : k])), None)
        if start is None:
            return False
        label = self.next.table.label or spelled(self.next.table.headings[-1] if self.next.table.headings else [])
        is_named = start and tokens[start - 1].kind == "name" and (tokens[start].gap or tokens[start].kind == "{")
        if is_named and unknown_words(tokens[start - 1 : start]) and not is_maker(tokens[start - 1].text):
            if not self.is_taps(tokens[start:]):
                return False
            target = target_of(tokens[:start], self.languages)
            self.skipped.add(tokens[0].line, target.label)
            self.program.assign(Assignment(target, "=", tokens[start:]), tokens[0].line)
        else:
            is_prose = unknown_words(tokens) and tokens[0].kind != "[" and not self.is_taps(tokens)
            if is_prose or not self.takes_unnamed(tokens, label):
                return False
        self.open, self.next = None, _Block()
        return True

    def is_taps(self, tokens: Tokens) -> bool:
        """Whether some tokens are plainly taps, and no citation or call."""
        try:
            value = evaluate(
                tokens[:-1] if tokens[-1].kind in ";,." else tokens, replace(self.scope, notes=[], used=[])
            )
        except InputError:
            is_dictionary = tokens[-1].kind == "{" and has(tokens[-1].inner, ":", "=")
            return is_dictionary or len(TAP_LIKE.findall(spelled(tokens))) > 1
        is_pair = re.fullmatch(r"\[\d++, ?\d++\]", spelled(tokens))
        return isinstance(value, Items) and not is_pair

    def takes_unnamed(self, tokens: Tokens, label: str) -> bool:
        """Take a list with no name. After another, with no bracket round them both, it is one more row."""
        if tokens[0].kind in OPENERS and re.match(r"[A-Za-z.]{3,}+ [A-Za-z]{2}", spelled(tokens[0].inner)):
            return False
        last = self.scope.bindings[-1] if self.scope.bindings else None
        name = f"list at {tokens[0].line}:{tokens[0].start}."
        binding = self.program.assign(Assignment(Target("", name), "=", tokens), tokens[0].line)
        if binding is None or not isinstance(binding.value, Items):
            if binding and binding.problem:
                raise InputError(binding.problem)
            return True
        binding.label = label
        if last and not (label or self.open or last.label) and _are_rows(last.value, binding.value):
            assert isinstance(last.value, Items)
            rows = last.value.values if last.value.is_matrix else [last.value]
            last.value = Items([*rows, binding.value], is_matrix=True)
            self.scope.bindings.pop()
        return True

    def grids_of_block(self, block: _Block) -> list[Grid]:
        """The grids of a table, checked against the size that was announced."""
        grids = grids_of_table(block.table, self.languages, self.draft)
        cells: Cells = [cell for grid in grids for row in grid.rows for cell in row if cell is not None]
        if block.table.size and (announced := block.table.size[0] * block.table.size[1]) != len(cells):
            raise InputError(f"line {block.line}: {announced} numbers are announced, but {len(cells)} follow")
        if cells and len(grids) == 1 and not self.drops_count(grids[0], cells) and block.before:
            self.settle_first_tap(block.before, block.line, grids[0], cells)
        return grids

    def drops_count(self, grid: Grid, cells: Cells) -> bool:
        """Drop a first line that only says how many taps follow."""
        count, rest = whole(cells[0]), cells[1:]
        if (
            len(grid.rows[0]) > 1
            or not str(cells[0]).isdigit()
            or count not in {len(rest), len(grid.rows) - 1} - {0, 1}
        ):
            return False
        is_apart = all(re.fullmatch(r"-?(?:[01]?\.\d++|0|[\d.]++e-\d++)", str(cell)) for cell in rest)
        if fits(cells, self.draft, _NEAR) or not (is_apart or (len(rest) > 3 and fits(rest, self.draft, _NEAR))):
            return False
        self.draft.notes.append(f"line {grid.lines[0]}, '{count}', was read as the number of taps")
        grid.rows, grid.lines, grid.breaks = grid.rows[1:], grid.lines[1:], [k - 1 for k in grid.breaks if k > 1]
        return True

    def settle_first_tap(self, named: Binding, line: int, grid: Grid, cells: Cells) -> None:
        """Let the first sum rule say whether a line such as `lowpass 0.48` above a table is a heading."""
        is_near = not named.in_number and named.line >= line - 1 and not is_summary(named.name)
        if not isinstance(named.value, Scalar) or not is_near or fits(cells, self.draft, _NEAR):
            return
        tap = named.value.text
        is_likely = TAP_LIKE.search(tap) or "(" in tap
        is_label = has_role(named.label) or re.fullmatch(r"[abcfgh]|taps|coef\w*|filter", named.name.lower())
        if (is_likely or is_label) and fits([tap, *cells], self.draft, _NEAR):
            self.draft.notes.append(f"line {named.line}, {quoted(named.text)}, was read as a label and the first tap")
            grid.rows, grid.lines, grid.label, named.in_list = [[tap, *cells]], (), named.label, True
        elif is_likely:
            raise InputError(f"line {named.line}: {quoted(named.text)} may be a heading or hold a tap: {ADVICE}")


def _without_marks(row: Tokens, table: TextTable) -> Tokens:
    """A row without the bar of Julia's DataFrame, the : or = after its index, and a brace that ends it."""
    if table.size and table.headings and "Row" in spelled(table.headings[-1][:1]):
        row = [token for token in row if token.kind != "|"]
    if len(row) > 2 and has(row[1:3], ":", "=") and re.fullmatch(r"-?\d++", spelled(split(row, ":", "=")[0])):
        row = [token for token in row if token.kind not in (":", "=")]
    return row[:-1] if row[-1].kind == "}" else row


def _are_rows(above: object, below: Items) -> bool:
    is_bare = isinstance(above, Items) and not (above.factor or below.factor or above.may_wrap)
    return is_bare and isinstance(above, Items) and (above.is_flat or above.is_matrix) and below.is_flat
