"""Makes mzIdentML text: new elements, their escaping and their layout."""
