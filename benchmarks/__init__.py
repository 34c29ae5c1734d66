"""Measurements of speed, memory and calibration. Run each module with `python -m benchmarks.NAME`."""
