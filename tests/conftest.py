import matplotlib.pyplot as plt
import pytest

import screenwave as sw


@pytest.fixture
def restore_threads():
    before = sw.get_threads()
    yield
    sw.set_threads(before)


@pytest.fixture
def sandbox(tmp_path, monkeypatch, restore_threads):
    """For code that writes files, draws, and changes settings."""
    monkeypatch.chdir(tmp_path)
    plt.switch_backend("agg")
    yield
    plt.close("all")
