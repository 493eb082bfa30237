"""Makes an mzIdentML document of a search engine's tables. `search.convert_search` is the way in.

The package is not called `convert`, because `xlvalidate.convert` is the function.
"""
