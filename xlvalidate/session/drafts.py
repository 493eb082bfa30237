"""Whether the verdict on a draft can stand for that on the file which the draft becomes."""

from xlvalidate.session.options import Options


def depends_on_the_path(options: Options) -> bool:
    """Whether a rule, a baseline or an override may look at a file's name or folder."""
    return bool(
        options.profile != "standard" or options.rules or options.overrides or options.baseline
    )
