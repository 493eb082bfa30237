"""Built-in checks, which only report. `session.registry` names them."""
