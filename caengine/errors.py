"""What the engine raises and warns about."""


class TableError(ValueError):
    """A table, a file or a setting that cannot be used. The message names the cause and the place."""


class TableWarning(UserWarning):
    """Something was assumed or left out, and the result stands on that."""
