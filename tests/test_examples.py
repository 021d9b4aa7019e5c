import re
import runpy
import sys
from pathlib import Path

from matplotlib.image import imread

EXAMPLES = Path(__file__).parent.parent / "examples"


def test_the_denoising_script_lowers_the_error_and_saves_its_picture(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(sys, "argv", ["denoise.py", str(tmp_path / "picture.png")])
    runpy.run_path(str(EXAMPLES / "denoise.py"), run_name="__main__")
    noisy, denoised = map(int, re.findall(r"PSNR (\d+) dB", capsys.readouterr().out))
    assert denoised >= noisy + 10 and imread(tmp_path / "picture.png").std() > 0.1


def test_the_picture_script_draws_each_picture_of_the_manual(tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(EXAMPLES)
    runpy.run_path(str(EXAMPLES / "pictures.py"))["main"](tmp_path)
    kept = {path.name for path in (EXAMPLES.parent / "docs" / "pictures").iterdir()}
    assert {path.name for path in tmp_path.iterdir()} == kept
    assert all(imread(tmp_path / name)[..., :3].std() > 0.05 for name in kept)
