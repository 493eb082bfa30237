"""Numbers, lists and untrusted text, as messages and reports show them."""


def printable(text: str) -> str:
    """Spell out control characters, line breaks, direction marks and undecodable bytes."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def plural(count: int, noun: str) -> str:
    return f"{count:,} {noun}" if count == 1 or noun == "info" else f"{count:,} {noun}s"


def listed(words: "list[str] | tuple[str, ...]", last: str = "and", most: int = 8) -> str:
    """Join words as 'a, b and c', cut short when there are many."""
    if len(words) > most:
        return f"{', '.join(words[:most])} {last} {len(words) - most} more"
    return f"{', '.join(words[:-1])} {last} {words[-1]}" if len(words) > 1 else "".join(words)


def brief(text: str, most: int = 80) -> str:
    return text if len(text) <= most else text[: most - 3] + "..."


def percent(fraction: float) -> str:
    """A fraction as a short percentage, never so short that a small rate reads as none."""
    value = 100 * fraction
    decimals = 1 if value >= 1 else 2 if value >= 0.01 else 6
    return f"{value:.{decimals}f}".rstrip("0").rstrip(".") + "%"


def span(low: float, high: float) -> str:
    return f"{percent(low)[:-1]}-{percent(high)}"
