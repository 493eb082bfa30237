"""Tables of text, with tabs, semicolons, commas or spaces between the cells."""

import csv

from xlvalidate.errors import XlvalidateError


def read_rows(path: str, text: str) -> list[tuple[int, list[str]]]:
    """The cells of each line that has any, with its number."""
    lines = [
        (number, line)
        for number, line in enumerate(text.splitlines(), 1)
        if line.strip() and not line.lstrip().startswith(("#", "sep="))
    ]
    sample = [line for _, line in lines[:100]]
    delimiter = max("\t;,", key=lambda mark: sum(mark in line for line in sample))
    spaced = not any(delimiter in line for line in sample)
    if spaced:
        return [(number, line.split()) for number, line in lines]
    # A quoted cell may go on over several lines.
    reader = csv.reader(
        (f"{line} " for _, line in lines), delimiter=delimiter, skipinitialspace=True
    )
    rows, start = [], 0
    try:
        for cells in reader:
            joined = [line for _, line in lines[start : reader.line_num]]
            if len(joined) > 1 and sum(line.count('"') for line in joined) % 2:
                raise csv.Error("a quotation mark is not closed")
            rows.append((lines[start][0], [cell.strip() for cell in cells]))
            start = reader.line_num
    except csv.Error as error:
        raise XlvalidateError(f"{path}, line {lines[start][0]}: {error}.") from None
    return [(number, cells) for number, cells in rows if any(cells)]
