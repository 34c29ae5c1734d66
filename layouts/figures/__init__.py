"""Plotly figures, as pure functions of a result and view settings."""
