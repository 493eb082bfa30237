"""Our own format: the contract that scripts rely on. `report.schema.json` describes it."""

import json
from pathlib import Path

from xlvalidate.findings import Report

SCHEMA = Path(__file__).with_name("report.schema.json")


def render(report: Report) -> str:
    # ASCII with escapes survives any console, and any byte in a file's name.
    return json.dumps(report.to_dict(), indent=2) + "\n"
