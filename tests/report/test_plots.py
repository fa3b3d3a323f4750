import pytest

import exactfuzzy as ef
from tests.support.files import ROOT, example


@pytest.mark.parametrize(
    ("suffix", "start"), [("png", b"\x89PNG"), ("svg", b"<?xml"), ("pdf", b"%PDF")]
)
def test_formats(suffix, start, command, tmp_path):
    path = tmp_path / f"plot.{suffix}"
    assert command("solve", ROOT / "examples/ratio-extension.flp", "--plot", path)[0] == 0
    assert path.read_bytes().startswith(start)


def test_sampled_levels_lie_on_the_closed_form():
    axes = ef.solve(example("alpha-cut-comparison"), cuts=3).plot().axes[0]
    assert axes.get_legend_handles_labels()[1] == [
        "closed form",
        "triangle",
        "error area",
        "table levels",
    ]
    assert (1.5, 0.5) in set(map(tuple, axes.lines[-1].get_xydata()))


def test_the_simplex_path():
    (axes,) = (
        ef.solve(ef.parse("max 3 x + 5 y\ns.t.\nx <= 4\n2 y <= 12\n3 x + 2 y <= 18")).plot().axes
    )
    stops = [tuple(line.get_xydata()[0]) for line in axes.lines if line.get_marker() == "o"]
    assert stops == [(0, 0), (0, 6), (2, 6)]


def test_nothing_to_draw(tmp_path):
    with pytest.raises(ef.InputError, match="nothing to draw"):
        ef.solve(ef.parse("max x\ns.t.\nx <= 1")).plot()
    with pytest.raises(ef.InputError, match=r"\.png"):
        ef.triangle(1, 2, 3).plot(tmp_path / "plot.bmp")
