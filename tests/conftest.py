import os
import shutil
import tempfile
from functools import partial
from pathlib import Path

import pytest

from studio import i18n
from studio.store.workspace import Store

ROOT = Path(__file__).resolve().parents[1]

# Set EOJEOL_TEST_DISPLAY=1 to watch the tests on a real display.
if not os.environ.get("EOJEOL_TEST_DISPLAY"):
    os.environ["QT_QPA_PLATFORM"] = "offscreen"


def pytest_configure(config):
    """Keep even collection and session fixtures away from the user's own folders and language."""
    home = tempfile.TemporaryDirectory(prefix="eojeol-home-", ignore_cleanup_errors=True)
    config.add_cleanup(home.cleanup)
    os.environ["EOJEOL_HOME"] = home.name
    os.environ["XDG_CONFIG_HOME"] = str(Path(home.name, "config"))
    os.environ["LANGUAGE"] = "en"


@pytest.fixture(autouse=True)
def user_home(tmp_path_factory, monkeypatch):
    """Each test has its own settings and default workspace, and starts in English."""
    home = tmp_path_factory.mktemp("home")
    monkeypatch.setenv("EOJEOL_HOME", str(home))
    i18n.set_language("en")
    return home


@pytest.fixture(scope="session")
def shared_data():
    folder = ROOT.parent / "shared" / "data"
    if not folder.is_dir():
        pytest.skip("needs the reference data in ../shared/data, which is not in the repository")
    return folder


@pytest.fixture(scope="session")
def empty_folder(tmp_path_factory):
    """An empty workspace to copy; not to be changed."""
    with Store.create(tmp_path_factory.mktemp("empty"), starter=False) as store:
        return store.path


@pytest.fixture(scope="session")
def copy_built_starter(tmp_path_factory):
    """Copies a starter that is built once for all workers.

    No test may open the original: SQLite's side files would come and go under another's copy.
    """
    from filelock import FileLock

    from studio.compiler.rebuild import rebuild
    from studio.model.progress import silent

    base = tmp_path_factory.getbasetemp()
    base = base.parent if os.environ.get("PYTEST_XDIST_WORKER") else base
    folder, done = base / "built-starter", base / "built-starter.done"
    with FileLock(base / "built-starter.lock"):
        if not done.exists():
            shutil.rmtree(folder, ignore_errors=True)
            with Store.create(folder, starter=True) as store:
                report = rebuild(store, silent)
            assert report.ok, str(report)
            done.touch()
    return partial(shutil.copytree, folder)


@pytest.fixture(scope="session")
def built_starter(copy_built_starter, tmp_path_factory):
    """The folder of a built starter that a worker's tests share; not to be changed."""
    return copy_built_starter(tmp_path_factory.mktemp("shared") / "built-starter")


# The workspaces' paths hold Hangul and a space, as users' do.
@pytest.fixture
def empty_store(empty_folder, tmp_path):
    with Store.open(shutil.copytree(empty_folder, tmp_path / "빈 공간")) as store:
        yield store


@pytest.fixture
def starter_store(tmp_path):
    with Store.create(tmp_path / "기본 공간", starter=True) as store:
        yield store


@pytest.fixture
def built_store(copy_built_starter, tmp_path):
    with Store.open(copy_built_starter(tmp_path / "빌드한 공간")) as store:
        yield store
