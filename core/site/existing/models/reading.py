"""From a model's file to layers of pipes and nodes."""

from __future__ import annotations

import os
import re
from pathlib import Path
from typing import Any

from ....base.input_names import input_name
from ....base.spreadsheet import read_text
from ....base.text import tr
from ....model.findings import Finding
from ...layer import Layer
from .epanet import EpanetReader
from .input_file import InputFile
from .model import Model
from .swmm import SwmmReader

CRS_IN_TITLE = re.compile(r"^Coordinates are in (EPSG:\d+)", re.MULTILINE)


def is_model(source: Any) -> bool:
    return isinstance(source, (str, os.PathLike)) and Path(source).suffix.lower() == ".inp"


def read_model(source: str | Path, role: str, encoding: str, findings: list[Finding]) -> tuple[Layer, Layer]:
    """Read a model as a layer of pipes and a layer of nodes.

    Their CRS is None unless a .prj file lies beside it, or we wrote it.
    """
    path, text = Path(source), read_text(source, encoding)
    file, named = InputFile(input_name(role, path.name), text, findings), CRS_IN_TITLE.search(text)
    model, beside = Model(file), path.with_suffix(".prj")
    try:
        (SwmmReader if file.is_swmm else EpanetReader)(model).read()
    except (LookupError, ValueError, TypeError, ZeroDivisionError) as error:
        raise file.refusal(tr("Line {line} cannot be read.", line=file.line)) from error
    return model.layers(read_text(beside) if beside.exists() else named[1] if named else None)
