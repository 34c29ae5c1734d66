"""Installed away from the checkout, `cadash` serves the same dashboard."""

import shutil
import subprocess
import sys
import sysconfig
import zipfile

import pytest

from tests.browser.driver import ROOT, serving

FOLDERS = {
    "caengine": "caengine",
    "layouts": "cadash",
    "assets": "cadash/assets",
    "sample_tables": "cadash/sample_tables",
}


def run(*command, cwd=None):
    subprocess.run(list(map(str, command)), cwd=cwd, check=True, capture_output=True)


@pytest.mark.parametrize("route", ["wheel", "git"])
def test_an_installed_copy_serves_its_styles_and_samples(route, tmp_path, visit):
    source = tmp_path / "source"
    for folder in FOLDERS:
        shutil.copytree(ROOT / folder, source / folder, ignore=shutil.ignore_patterns("__pycache__"))
    for name in "pyproject.toml", "requirements.txt", "README.md":
        shutil.copy(ROOT / name, source)
    files = {
        f"{home}/{path.relative_to(source / folder).as_posix()}"
        for folder, home in FOLDERS.items()
        for path in (source / folder).rglob("*.*")
    }
    if route == "wheel":
        run(sys.executable, "-m", "pip", "wheel", "--no-deps", "--wheel-dir", tmp_path, source)
        (target,) = tmp_path.glob("*.whl")
        assert {name for name in zipfile.ZipFile(target).namelist() if ".dist-info" not in name} == files
    else:
        run("git", "init", cwd=source)
        run("git", "add", ".", cwd=source)
        run(
            "git",
            "-c",
            "user.name=test",
            "-c",
            "user.email=test@example.invalid",
            "commit",
            "-m",
            "Copy",
            cwd=source,
        )
        target = f"git+{source.as_uri()}"

    # A new environment that borrows the dependencies. It does not see the checkout's editable install,
    # because a folder named in a .pth file has its own .pth files ignored.
    environment = tmp_path / "environment"
    run(sys.executable, "-m", "venv", "--without-pip", environment)
    paths = sysconfig.get_paths(vars={"base": environment, "platbase": environment})
    python, command = (str(environment / paths["scripts"] / name) for name in ("python", "cadash"))
    run(sys.executable, "-m", "pip", "--python", python, "install", "--no-deps", target)
    (environment / paths["purelib"] / "dependencies.pth").write_text(sysconfig.get_path("purelib"))
    shutil.rmtree(source)

    with serving(command=[command], cwd=tmp_path) as url:
        app = visit(url)
        assert app.page.evaluate("getComputedStyle(document.querySelector('.app')).display") == "grid"
        app.sample("mozzarella")
        assert "64.23%" in app.text("#map")
        assert b"Methods" in app.download("Report (HTML)")
