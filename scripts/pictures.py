"""Make the pictures of the README and the guide in the real QGIS desktop: `make pictures`."""

from __future__ import annotations

import sys
import tempfile
from pathlib import Path
from typing import Any


def main(desktop: Any, folder: str) -> None:
    """Runs inside QGIS."""
    from driver import at
    from qgis.core import QgsPointXY

    out = Path(folder)
    desktop.sample()
    dock = desktop.dock
    desktop.screenshot(out / "setup.png")
    desktop.run()
    dock.results.lists.setCurrentWidget(dock.results.zones_page)
    dock.results.zones.itemClicked.emit(dock.results.zones.topLevelItem(1), 0)
    desktop.pause(2)
    dock.load_sample()
    dock.pages.setCurrentWidget(dock.results)
    desktop.screenshot(out / "result.png")

    steer(desktop, out)
    desktop.run()

    desktop.press(dock.results.buttons["profile"])
    desktop.click_map(*at(1440, 1570))
    desktop.pause()
    dock.load_sample()
    dock.pages.setCurrentWidget(dock.variants)
    desktop.screenshot(out / "profile.png")
    dock.result_tools.profile.close()

    def photograph(name: str) -> None:
        desktop.answer(lambda dialog: (desktop.screenshot(out / f"{name}.png", dialog), dialog.reject()))

    desktop.canvas.zoomScale(2500)
    desktop.canvas.setCenter(QgsPointXY(*at(880, 640)))
    dock.pages.setCurrentWidget(dock.results)
    dock.results.lists.setCurrentWidget(dock.results.findings)
    desktop.screenshot(out / "streets.png")
    desktop.press(dock.results.buttons["edit"])
    photograph("pipe")
    desktop.click_map(*at(900, 650))
    photograph("prices")
    desktop.press(dock.setup.table_buttons["prices"])

    desktop.press(dock.results.buttons["layout"])
    (designer,) = desktop.iface.openLayoutDesigners()
    designer.window().setGeometry(0, 0, 1366, 740)
    desktop.project.layoutManager().printLayouts()[0].atlas().seekTo(7)
    desktop.pause(1)
    designer.view().zoomFull()
    desktop.pause(3)
    desktop.screenshot(out / "layout.png", designer.window())
    designer.close()

    from ui.scenarios.existing import add_old_sewers

    desktop.sample("gravity")
    add_old_sewers(desktop)
    dock.setup.parameters.widgets["network_fields"].setText("diameter=przekroj")
    desktop.choose(dock.setup.parameters.widgets["system"], "auto")
    desktop.run()
    dock.pages.setCurrentIndex(0)
    desktop.screenshot(out / "existing.png")
    photograph("fields")
    desktop.press(dock.setup.existing.fields_button)


def steer(desktop: Any, out: Path) -> None:
    """Record the live plan through a ban, a zone and an undo."""
    from driver import at
    from PIL import Image

    dock, frames = desktop.dock, []

    def record() -> None:
        desktop.settle()
        desktop.screenshot(out / "frame.png")
        frames.append(Image.open(out / "frame.png").convert("RGB").quantize(256, Image.Quantize.FASTOCTREE))
        (out / "frame.png").unlink()

    dock.live.switch.setChecked(True)
    desktop.press(dock.choices.buttons["forbid"])
    record()
    desktop.click_map(*at(1150, 1090))
    record()
    desktop.choose(dock.choices.system, "pressure")
    desktop.draw(dock.choices.buttons["zone"], [at(1230, 1290), at(1750, 1290), at(1750, 1480), at(1400, 1630)])
    record()
    dock.history.undo.trigger()
    record()
    dock.history.redo.trigger()
    desktop.settle()
    dock.live.switch.setChecked(False)
    frames[0].save(out / "live.gif", save_all=True, append_images=frames[1:], duration=2200, loop=0, optimize=True)


def profile_sheet(folder: Path, picture: Path) -> None:
    """The sheet with the most on it."""
    import pymupdf

    import sewerplan

    site: dict[str, Any] = sewerplan.sample_site()
    result = sewerplan.design(**site, parameters={"population_field": "persons"})
    (path,) = sewerplan.export(result, "profiles", folder / "profiles.pdf", title="The made-up sample village")
    sheets = list(pymupdf.open(path).pages(1))
    max(sheets, key=lambda sheet: len(sheet.get_text())).get_pixmap(dpi=100).save(picture)


if __name__ == "__main__":
    root = Path(__file__).resolve().parents[1]
    sys.path.append(str(root / "tests"))
    from desktop import run_in_desktop

    target = Path(sys.argv[1]) if len(sys.argv) > 1 else root / "docs" / "pictures"
    target.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=root, prefix=".pictures") as scratch:
        profile_sheet(Path(scratch), target / "profile_sheet.png")
        ran = run_in_desktop(
            Path(__file__).resolve(), Path(scratch), target.resolve(), locale=(sys.argv[2:] or ["en_US"])[0]
        )
    sys.exit(ran.returncode and ran.stdout + ran.stderr)
