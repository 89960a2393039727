import shlex

import pytest
from typer.testing import CliRunner

from neurocore.cli import app


@pytest.fixture
def neurocore(tmp_path, monkeypatch):
    """Runs a command that must succeed, and so give no unexpected warning. Returns its output."""
    monkeypatch.chdir(tmp_path)

    def run(line):
        result = CliRunner().invoke(app, shlex.split(line), catch_exceptions=False)
        assert result.exit_code == 0, result.output
        return result.stdout

    return run
