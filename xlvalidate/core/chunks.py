"""Text that comes in chunks."""

from collections.abc import Iterator


def read_on(rest: str, chunk: str, chunks: Iterator[str]) -> str:
    """The unfinished end of a text, with its next chunk, and more until it has doubled.

    A caller that searches the whole again then takes time in proportion to its length.
    """
    parts, size = [rest, chunk], len(chunk)
    while size < len(rest) and (more := next(chunks, None)) is not None:
        parts.append(more)
        size += len(more)
    return "".join(parts)
