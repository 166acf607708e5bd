"""Installing the packages that QGIS lacks into the plugin's own folder. Nothing else is changed."""

from __future__ import annotations

import hashlib
import shutil
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from qgis.core import QgsBlockingNetworkRequest, QgsNetworkAccessManager
from qgis.PyQt.QtCore import QProcess, QProcessEnvironment, QUrl
from qgis.PyQt.QtNetwork import QNetworkProxy, QNetworkRequest

from ..core.base.errors import InputError, refusal
from ..core.base.progress import Callback
from ..core.base.text import tr

PIP_WHEEL = (
    "https://files.pythonhosted.org/packages/c9/bc/b7db44f5f39f9d0494071bddae6880eb645970366d0a200022a1a93d57f5/"
    "pip-25.0.1-py3-none-any.whl"
)
PIP_SHA256 = "c46efd13b6aa8279f33f2864459c8ce587ea6a1a59ee20de055868d8f7688f7f"
"""Debian's QGIS and OSGeo4W's plain one have no pip. Its wheel runs as it is, and is not kept."""
POLL_MILLISECONDS = 200
LINES_SHOWN = 3


@dataclass(frozen=True)
class Installation:
    requirements: list[str]
    folder: Path
    numpy: str | None
    """The version of QGIS's NumPy. A newer one would break its GDAL and its matplotlib."""

    def pip_arguments(self, target: Path) -> list[str]:
        held = [f"numpy=={self.numpy}"] if self.numpy else []
        return ["install", "--only-binary", ":all:", "--target", str(target), *self.requirements, *held]

    def advice(self) -> str:
        """Return how to install the packages by hand."""
        command = "python3 -m pip " + " ".join(f'"{word}"' for word in self.pip_arguments(self.folder))
        if sys.platform == "win32":
            return tr(
                "Add the package qgis-full in OSGeo4W Setup, or run this in the OSGeo4W Shell, "
                "and restart QGIS: {command}",
                command=command,
            )
        if sys.platform == "darwin":
            return tr(
                "Update QGIS, or run this in Terminal with the python3 inside QGIS.app, and restart QGIS: {command}",
                command=command,
            )
        return tr(
            "Install your system's python3-pip, run this in a terminal, and restart QGIS: {command}", command=command
        )

    def run(self, progress: Callback) -> None:
        """Install the packages, together or not at all. It is slow, so it belongs in a background job."""
        scratch = self.folder.with_name(f"{self.folder.name}.part")
        shutil.rmtree(scratch, ignore_errors=True)
        try:
            scratch.mkdir(parents=True)
            self._fetch(scratch, progress)
            self._move_in(scratch / "packages")
        except OSError as error:
            raise self._failure(error.strerror or str(error)) from error
        finally:
            shutil.rmtree(scratch, ignore_errors=True)

    def _failure(self, why: str) -> InputError:
        return refusal(tr("Python packages"), tr("They could not be installed ({why}).", why=why), self.advice())

    def _fetch(self, scratch: Path, progress: Callback) -> None:
        python = self._python(progress)
        pip = ["-m", "pip"]
        if not _call(python, [*pip, "--version"], progress).succeeded:
            pip = [str(self._pip_wheel(scratch) / "pip")]
        quiet = ["--no-input", "--disable-pip-version-check", "--no-warn-conflicts", "--quiet"]
        succeeded, said = _call(python, [*pip, *self.pip_arguments(scratch / "packages"), *quiet], progress)
        if not succeeded:
            raise self._failure(" ".join(said.splitlines()[-LINES_SHOWN:]))

    def _python(self, progress: Callback) -> str:
        """Return the path of QGIS's Python. On Windows and macOS, sys.executable is QGIS itself."""
        version = f"{sys.version_info.major}.{sys.version_info.minor}"
        prefix, beside = Path(sys.exec_prefix), Path(sys.executable).parent
        for folder in (prefix, prefix / "bin", beside, beside / "bin"):
            for name in ("python.exe", f"python{version}", "python3", "python"):
                ask = ["-c", "import sys; print('%d.%d' % sys.version_info[:2])"]
                if (folder / name).is_file() and version in _call(str(folder / name), ask, progress).said.split():
                    return str(folder / name)
        raise self._failure(tr("QGIS's Python was not found"))

    def _pip_wheel(self, scratch: Path) -> Path:
        request = QgsBlockingNetworkRequest()
        if request.get(QNetworkRequest(QUrl(PIP_WHEEL))) != QgsBlockingNetworkRequest.ErrorCode.NoError:
            raise self._failure(request.errorMessage())
        wheel = bytes(request.reply().content())
        if hashlib.sha256(wheel).hexdigest() != PIP_SHA256:
            raise self._failure(tr("the download of pip is damaged"))
        (scratch / "pip.whl").write_bytes(wheel)
        return scratch / "pip.whl"

    def _move_in(self, packages: Path) -> None:
        for copy in packages.glob("numpy*") if self.numpy else ():  # It only held the others to QGIS's.
            shutil.rmtree(copy)
        if self.folder.exists():
            shutil.copytree(packages, self.folder, dirs_exist_ok=True)
        else:
            packages.rename(self.folder)


class Ended(NamedTuple):
    succeeded: bool
    said: str


def _call(program: str, arguments: list[str], progress: Callback) -> Ended:
    """Run a program to its end. QProcess is used since, unlike subprocess, it opens no console on Windows."""
    process = QProcess()
    process.setProcessEnvironment(_environment())
    process.setProcessChannelMode(QProcess.ProcessChannelMode.MergedChannels)
    process.start(program, arguments)
    try:
        while process.state() != QProcess.ProcessState.NotRunning:
            process.waitForFinished(POLL_MILLISECONDS)
            progress(0, tr("Installing"))
    finally:
        process.kill()
        process.waitForFinished()
    has_run = process.error() not in (QProcess.ProcessError.FailedToStart, QProcess.ProcessError.Crashed)
    return Ended(has_run and process.exitCode() == 0, bytes(process.readAll()).decode(errors="replace").strip())


def _environment() -> QProcessEnvironment:
    """Return the environment for pip, with the proxy that is set in QGIS's options, if any."""
    environment, proxy = QProcessEnvironment.systemEnvironment(), QgsNetworkAccessManager.instance().fallbackProxy()
    if proxy.hostName() and not environment.contains("HTTPS_PROXY"):
        url = QUrl()
        url.setScheme("socks5h" if proxy.type() == QNetworkProxy.ProxyType.Socks5Proxy else "http")
        url.setHost(proxy.hostName())
        url.setPort(proxy.port())
        if proxy.user():
            url.setUserName(proxy.user())
            url.setPassword(proxy.password())
        environment.insert("HTTPS_PROXY", bytes(url.toEncoded()).decode())
    return environment
