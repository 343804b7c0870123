import os

# Here, so that it holds for the benchmarks too, and for every process that a test starts.
os.environ["STABRAD_CACHE"] = "off"
