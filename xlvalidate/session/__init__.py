"""One run: its config, options, inputs, rules, jobs and baseline."""
