"""A simulated channel and the hospitals on it, for the demonstration, the benchmarks and the tests."""
