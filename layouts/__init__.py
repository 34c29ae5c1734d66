"""The cadash dashboard. Installed, this package is called `cadash`."""
