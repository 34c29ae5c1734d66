"""The analysis as it is stored, the fit that it stands for, and the scene that is on show."""
