"""`prepare`: from a folder of results to a folder to upload. `run.prepare` is the whole route."""
