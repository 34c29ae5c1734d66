"""Setuptools leaves out a subpackage that is not listed, and says nothing."""

import tomllib

from tests.engine.plain import ROOT


def test_every_room_of_the_engine_is_packaged():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
    listed = {name for name in project["tool"]["setuptools"]["packages"] if name.startswith("caengine")}
    assert listed == {".".join(path.parent.relative_to(ROOT).parts) for path in ROOT.glob("caengine/**/*.py")}
