import pytest

from tdsolve.cli import execute


@pytest.fixture
def cli(capsys):
    """Runs a command line in this process, and returns its exit code, output and error text."""

    def run(*arguments):
        code = execute([str(argument) for argument in arguments])
        return code, *capsys.readouterr()

    return run
