"""The files of a run: which are read, and where an output may be written."""
