import shutil
import subprocess

import pytest

from exactfuzzy.cli.main import main


@pytest.fixture
def command(capsys, monkeypatch):
    """Run the command line; return its exit status, output and error output."""
    monkeypatch.setenv("COLUMNS", "80")

    def run(*arguments):
        status = main([str(argument) for argument in arguments])
        return status, *capsys.readouterr()

    return run


@pytest.fixture
def model_file(tmp_path):
    def write(content, name="model.flp"):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return write


@pytest.fixture
def pdflatex(tmp_path):
    """Compile a document, and require that nothing runs off the page."""
    if not shutil.which("pdflatex"):
        pytest.skip("pdflatex is not installed")

    def compile_document(text):
        (tmp_path / "report.tex").write_text(text, encoding="utf-8")
        arguments = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "report.tex"]
        done = subprocess.run(arguments, cwd=tmp_path, capture_output=True, timeout=120)
        log = done.stdout.decode(errors="replace")
        assert done.returncode == 0, log[-1500:]
        assert "Overfull" not in log, log[log.find("Overfull") :][:600]

    return compile_document
