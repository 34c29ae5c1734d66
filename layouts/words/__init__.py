"""A scene in sentences and tables of figures."""
