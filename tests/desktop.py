"""Running a script inside the real QGIS desktop, with the plugin installed from its ZIP into a fresh profile."""

import os
import site
import subprocess
import sys
import zipfile
from pathlib import Path

TESTS = Path(__file__).resolve().parent
SETTINGS = """[PythonPlugins]
sewerplan=true
processing=true
[locale]
overrideFlag=true
userLocale={locale}
globalLocale={locale}
[qgis]
checkVersion=false
showTips=false
enableMacros=Never
[fonts]
downloadMissingFonts=false
[core]
NewsFeed\\httpsfeedqgisorg\\disabled=true
[app]
news-feed\\items\\httpsfeedqgisorg\\disabled=true
"""


def run_in_desktop(script, folder, *arguments, locale="en_US", packages=None, timeout=240):
    """The script's `main(desktop, *arguments)` runs once QGIS is up. Returns the finished process."""
    built = subprocess.run(
        [sys.executable, TESTS.parent / "scripts" / "build_zip.py", folder], check=True, capture_output=True, text=True
    )
    profile = folder / "profiles" / "default"
    with zipfile.ZipFile(built.stdout.strip()) as archive:
        archive.extractall(profile / "python" / "plugins")
    (profile / "QGIS").mkdir(exist_ok=True)
    (profile / "QGIS" / "QGIS3.ini").write_text(SETTINGS.format(locale=locale))
    starter = folder / "start.py"
    starter.write_text(
        f"import sys\nsys.path.append({str(TESTS)!r})\nimport driver\n"
        f"driver.start({str(script)!r}, {list(map(str, arguments))!r})\n"
    )
    environment = {key: value for key, value in os.environ.items() if key not in ("QT_QPA_PLATFORM", "PYTHONPATH")}
    # QGIS's own Python comes first, since QGIS finds its library through the first one on the path.
    path = f"{sys.base_prefix}/bin:/usr/bin:/bin"
    environment |= {"HOME": str(folder), "XDG_RUNTIME_DIR": str(folder), "PATH": path, "LC_ALL": "C.UTF-8"}
    environment["GDAL_PAM_ENABLED"] = "NO"  # Else QGIS leaves its statistics beside the rasters that it opens.
    environment["PYTHONPATH"] = str(packages or site.getsitepackages()[0])
    command = [
        "xvfb-run",
        "-a",
        "-s",
        "-screen 0 1366x768x24",
        "timeout",
        "-s",
        "KILL",
        str(timeout),
        "qgis",
        "--nologo",
        "--noversioncheck",
    ]
    command += ["--profiles-path", str(folder), "--lang", locale[:2], "--code", str(starter)]
    return subprocess.run(command, env=environment, cwd=folder, capture_output=True, text=True)
