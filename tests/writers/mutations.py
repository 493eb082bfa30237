"""Damaged copies of a file, for fuzzing."""

import re

from hypothesis import strategies as st

ODD = [
    b"",
    b"0",
    b"-1",
    b"NaN",
    b"INF",
    b"1e308",
    b"2147483647",
    b"9" * 5000,
    b"x",
    b" ",
    b"(",
    b"true",
    b"MS:1002509",
    b"1:2",
]
JUNK = [
    b"<",
    b">",
    b"&",
    b'"',
    b"\0",
    b"\xff",
    b"[",
    b"{",
    b"}",
    b": ",
    b"- ",
    b"*",
    b"\t",
    b"\n",
    b"<!--",
]


@st.composite
def mutations(draw, content):
    """A few lines dropped, repeated or moved, values replaced, or bytes inserted."""
    lines = content.splitlines(keepends=True)
    random = draw(st.randoms(use_true_random=True))
    values = re.findall(rb'"([^"\n]*)"', content)
    for _ in range(random.randint(1, 4)):
        at = random.randrange(len(lines))
        line = lines[at]
        change = random.choice(["drop", "copy", "move", "junk", "value", "value", "value", "value"])
        if change == "drop":
            lines[at] = b""
        elif change == "junk":
            cut = random.randint(0, len(line))
            lines[at] = line[:cut] + random.choice(JUNK) + line[cut:]
        elif change != "value":
            lines[at] = line if change == "copy" else b""
            lines.insert(random.randrange(len(lines)), line)
        elif quoted := list(re.finditer(rb'"([^"\n]*)"', line)):
            start, end = random.choice(quoted).span(1)
            lines[at] = line[:start] + random.choice(random.choice([ODD, values])) + line[end:]
    return b"".join(lines)
