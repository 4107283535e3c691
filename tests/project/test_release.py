"""The zip and the folder for a manual install."""

import json
import shutil
import subprocess
import zipfile

import pytest

from tests.support.docs import ROOT

MANIFEST = "custom_components/digital_view/manifest.json"
URL = "https://example.org/project"


@pytest.fixture
def release(tmp_path):
    for folder in ("scripts", "custom_components"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    shutil.copy(ROOT / "LICENSE", tmp_path)
    return lambda *more: subprocess.call([tmp_path / "scripts/release", *more])


def test_the_zip_unpacks_into_a_configuration(release, tmp_path):
    assert release("--url", f"{URL}/", "--codeowner", "@example") == 0
    with zipfile.ZipFile(tmp_path / "dist/digital_view.zip") as archive:
        names, manifest = set(archive.namelist()), json.loads(archive.read(MANIFEST))
    wanted = {
        str(path.relative_to(ROOT))
        for path in (ROOT / "custom_components").rglob("*.*")
        if path.suffix != ".pyc"
    }
    assert names == wanted | {"custom_components/digital_view/LICENSE"}
    assert list(manifest)[2:] == sorted(list(manifest)[2:])
    assert [
        manifest[key] for key in ("documentation", "issue_tracker", "codeowners")
    ] == [
        URL,
        f"{URL}/issues",
        ["@example"],
    ]
    assert URL not in (tmp_path / MANIFEST).read_text()


def test_the_address_can_be_written_into_the_checkout(release, tmp_path):
    assert release("--in-place", "--url", "example.org") == 2
    assert release("--in-place", "--codeowner", "example") == 2
    assert not (tmp_path / "dist").exists()
    assert release("--in-place", "--url", URL) == 0
    assert json.loads((tmp_path / MANIFEST).read_text())["documentation"] == URL
