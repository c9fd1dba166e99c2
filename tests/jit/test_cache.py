"""Where compiled kernels are kept. A file stands in the way of each folder that must be unwritable, even for root."""

import tempfile

import pytest

from stubcol.jit import cache

KERNEL = "@step\ndef double(x):\n    return 2 * x\n"


@pytest.fixture
def package(tmp_path, monkeypatch):
    for name in ("package", "temporary"):
        (tmp_path / name).mkdir()
    (tmp_path / "package/steps.py").write_text(KERNEL)
    monkeypatch.delenv("NUMBA_CACHE_DIR", raising=False)
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "home"))
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "temporary"))
    return tmp_path / "package"


@pytest.fixture
def folder_in_a_new_process(package, monkeypatch):
    def look_up():
        monkeypatch.setattr(cache, "_folders", {})
        return cache.cache_folder(package)

    return look_up


@pytest.mark.parametrize(
    ("unwritable", "expected"),
    [([], "package"), (["package/__pycache__"], "home"), (["package/__pycache__", "home"], "temporary")],
)
def test_a_read_only_install_keeps_its_kernels_elsewhere_and_finds_them_again(
    folder_in_a_new_process, tmp_path, unwritable, expected
):
    for name in unwritable:
        (tmp_path / name).touch()

    folder = folder_in_a_new_process()

    assert folder.is_dir()
    assert folder.is_relative_to(tmp_path / expected)
    assert folder_in_a_new_process() == folder


def test_numbas_own_setting_comes_first(folder_in_a_new_process, tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "chosen"))

    assert folder_in_a_new_process().parent == tmp_path / "chosen"


def test_an_edit_to_an_inlined_step_compiles_afresh_and_other_edits_do_not(package, folder_in_a_new_process):
    before = folder_in_a_new_process()

    (package / "plain.py").write_text("LIMIT = 3\n")
    assert folder_in_a_new_process() == before
    (package / "steps.py").write_text(KERNEL.replace("2", "3"))
    assert folder_in_a_new_process() != before
