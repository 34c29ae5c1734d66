"""Do the tests reject, and the ellipses cover, as often as they claim? Measured by seeded simulation.

`populations` generates the truth, `designs` surveys it, and `checks` runs and judges a list of checks.
Every other module offers such a list as `CHECKS`, and is named in `__main__`.
"""
