"""Renders the HTML templates. Every value is escaped unless it is Markup already."""

from functools import cache
from typing import TYPE_CHECKING

from xlvalidate.core.text import brief, plural, printable

if TYPE_CHECKING:
    from jinja2 import Environment


def render(template: str, /, **values: object) -> str:
    """A file of `templates/` filled in, as Markup that another template takes as it is."""
    from markupsafe import Markup

    return Markup(_environment().get_template(template).render(values))


@cache
def _environment() -> "Environment":
    import jinja2

    environment = jinja2.Environment(
        loader=jinja2.PackageLoader(__package__),
        autoescape=True,
        finalize=_as_text,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters.update(brief=brief, number="{:,}".format, plural=plural)
    return environment


def _as_text(value: object) -> object:
    is_plain_text = isinstance(value, str) and not hasattr(value, "__html__")
    return printable(str(value)) if is_plain_text else value
