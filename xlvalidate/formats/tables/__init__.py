"""The result tables of crosslinking search engines, and their settings files.

    paths = reported_tables(folder)
    settings = read_settings(settings_beside(paths[0]))
    table = open_table(paths[0], settings)
    for row in table.rows():                       # each a Match or a BadRow
        ...

A file that cannot be read at all raises `XlvalidateError`, with a message that names it.
"""

from xlvalidate.formats.tables.folders import reported_tables, settings_beside
from xlvalidate.formats.tables.merox_archive import archive_fasta, archive_spectra
from xlvalidate.formats.tables.opening import open_table, read_settings, recognise
from xlvalidate.formats.tables.table import Table

__all__ = [
    "Table",
    "archive_fasta",
    "archive_spectra",
    "open_table",
    "read_settings",
    "recognise",
    "reported_tables",
    "settings_beside",
]
