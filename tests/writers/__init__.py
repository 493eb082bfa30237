"""Every writer of test files. Benchmarks import these; tests import no benchmark."""
