"""The reference figures in tests/data."""

import json
from pathlib import Path

DATA = Path(__file__).parent / "data"
PUBLISHED, PEERS, DERIVED = (
    json.loads((DATA / f"{name}.json").read_text()) for name in ("published", "peers", "derived")
)
