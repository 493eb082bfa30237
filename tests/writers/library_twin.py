"""Writes the JSON twin of a well-formed text library, without the code under test."""

import json
import re

_KEYS = {
    "Spectrum": ("MS:1003237", "library spectrum key"),
    "Cluster": ("MS:1003267", "spectrum cluster key"),
}


def _attribute(line):
    group, accession, name, value = re.fullmatch(r"(?:\[(\d+)\])?(.*?)\|(.*?)=(.*)", line).groups()
    found = {"accession": accession, "name": name, "value": value}
    if term := re.fullmatch(r"([A-Z]+:\d+)\|(.*)", value):
        found |= {"value": term[2], "value_accession": term[1]}
    elif re.fullmatch(r"-?(0|[1-9]\d*)(\.\d+)?", value) and accession != "MS:1003186":
        found["value"] = json.loads(value)
    return found | ({"cv_param_group": int(group)} if group else {})


def twin(text):
    library = {"format_version": "1.0", "attributes": [], "clusters": [], "spectra": []}
    attributes = library["attributes"]
    entry = interpretation = None
    for line in text.splitlines():
        if not line or line[0] == "#" or line in ("<mzSpecLib>", "<Peaks>"):
            continue
        if line[0].isdigit():
            mz, intensity, *rest = line.split("\t")
            entry["mzs"].append(float(mz))
            entry["intensities"].append(float(intensity))
            entry.setdefault("peak_annotations", []).append(rest[0].split(",") if rest else [])
            if rest[1:]:
                entry.setdefault("aggregations", []).append([float(each) for each in rest[1:]])
            continue
        if line[0] != "<":
            attributes.append(_attribute(line))
            continue
        tag, key = line[1:-1].split("=")
        attributes = []
        part = {"id": key, "attributes": attributes}
        if tag.startswith("AttributeSet"):
            library.setdefault(f"{tag.split()[1].lower()}_attribute_sets", {})[key] = attributes
        elif tag in _KEYS:
            attributes.append(
                {"accession": _KEYS[tag][0], "name": _KEYS[tag][1], "value": int(key)}
            )
            entry = {"attributes": attributes}
            if tag == "Spectrum":
                entry |= {"analytes": {}, "mzs": [], "intensities": []}
            library["spectra" if tag == "Spectrum" else "clusters"].append(entry)
        elif tag == "Analyte":
            entry["analytes"][key] = part
        elif tag == "Interpretation":
            interpretation = entry.setdefault("interpretations", {})[key] = part
        else:
            interpretation.setdefault("member_interpretations", {})[key] = part
    return library


def dumped(library):
    """With one attribute, and one array of peaks, a line."""
    text = json.dumps(library, indent=1)
    flat = r'\{\s*"accession"[^{}]*\}|(?<=": )\[\s*[\d\[].*?\](?=,?\n {2,3}["}])'
    return (
        re.sub(flat, lambda found: json.dumps(json.loads(found[0])), text, flags=re.DOTALL) + "\n"
    )
