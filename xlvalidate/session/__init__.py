"""One run: its config, options, choice of rules, jobs and verdicts."""
