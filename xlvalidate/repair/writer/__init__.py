"""Splices edits into the text of an XML file. It knows no element name."""
