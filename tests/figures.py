"""The reference figures in tests/data."""

import json
from pathlib import Path

PUBLISHED, PEERS, DERIVED = (
    json.loads((Path(__file__).parent / "data" / f"{name}.json").read_text())
    for name in ("published", "peers", "derived")
)
