"""What the rule language must know of a library. No attribute of a section refers to another."""

from xlvalidate.core.layout import Layout

LAYOUT = Layout(streamed=frozenset({"Library"}), numbers=frozenset({"id", "number"}))
