"""The study as a Word file: its structure, and its pages as LibreOffice sets them."""

import re
import subprocess
import sys

import docx
import pytest
from docx.oxml.ns import qn
from made import street
from printed import pages

import sewerplan
from sewerplan.core.exports.drawings.flow_diagram import flow_diagram
from sewerplan.core.exports.request import Request

TITLE = "Sewers <w:p> & \x07“more”"


@pytest.fixture(scope="module")
def study(sample, tmp_path_factory):
    folder = tmp_path_factory.mktemp("study")
    return [sewerplan.export(sample("auto"), to, folder / to, title=TITLE)[0] for to in ("docx", "report")]


def test_word_and_the_browser_get_the_same_document(study):
    word, html = docx.Document(study[0]), study[1].read_text(encoding="utf-8")
    headings = [each.text for each in word.paragraphs if each.style.name.startswith("Heading")]
    assert headings == re.findall(r'<h[23] id="s[^>]*>[\d.]+ (.*?)</h', html) and len(headings) > 20
    assert len(word.inline_shapes) == html.count("<img") >= 3
    assert len(word.tables) == html.count("<table") + html.count('<div class="figures">')
    assert word.paragraphs[1].text == word.core_properties.title == TITLE.replace("\x07", " ")


def test_all_formatting_is_in_styles_and_what_is_counted_is_a_field(study):
    word = docx.Document(study[0])
    body, footer = word.element.body, word.sections[0].footer._element
    assert {each.tag for each in body.xpath(".//w:r/w:rPr/*")} == {qn("w:rStyle")}
    codes = [each.text.split()[0] for part in (body, footer) for each in part.iter(qn("w:instrText"))]
    captions = [each for each in word.paragraphs if each.style.name == "Caption"]
    assert codes.count("SEQ") == len(captions) > 15 and {"TOC", "PAGEREF", "PAGE", "NUMPAGES"} <= set(codes)
    marks = [each.get(qn("w:fldCharType")) for each in body.iter(qn("w:fldChar"))]
    assert marks.count("begin") == marks.count("separate") == marks.count("end")
    assert len(body.xpath(".//w:tblHeader")) == len(word.tables) - 2
    assert len(body.xpath('.//w:rStyle[@w:val="ToFillIn"]')) > 15


@pytest.mark.linux
def test_the_communes_study_has_under_40_pages_and_its_contents_are_right(real, tmp_path):
    (path,) = sewerplan.export(real("commune", "auto"), "docx", tmp_path / "study.docx", language="de")
    office = ["soffice", f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}", "--headless"]
    subprocess.run([*office, "--convert-to", "pdf", "--outdir", tmp_path, path], check=True, capture_output=True)
    texts = [page.get_text() for page in pages(tmp_path / "study.pdf")]
    listed = re.findall(r"(?m)^([^\d\n.][^\n.]*?)\s*\.{3,}\s*(\d+)$", texts[1])
    assert 15 < len(texts) < 40 and len(listed) > 15
    assert all(title in texts[int(page) - 1] for title, page in listed)
    assert dict(listed)["Zweck und Rechtsgrundlagen"] == "5", "the council has two pages"


def test_without_python_docx_the_refusal_says_what_to_do(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "sewerplan.core.exports.report.as_docx", None)
    with pytest.raises(sewerplan.InputError, match="python-docx"):
        sewerplan.export(street(200).design(tmp_path, "gravity"), "docx", tmp_path / "out" / "study.docx")
    assert not list((tmp_path / "out").iterdir())


@pytest.mark.parametrize("height", [215, 60])
def test_the_flow_diagram_fits_its_page_and_loses_nobody(real, height):
    result = real("commune", "gravity")
    drawing = flow_diagram(Request(result._tables), (170, height))
    counts = [int(each.text.replace(",", "")) for each in drawing.words if re.fullmatch(r"[\d,]+", each.text)]
    assert sum(counts) == result.summary["persons"] and drawing.height <= height + 1e-6
    assert all(0 <= each.x <= 170 and 0 <= each.y <= height for each in drawing.words)
    hidden = re.search(r"not shown: (\d+)", drawing.words[-1].text)
    assert sum(each.text.endswith("l/s") for each in drawing.words) + int(hidden[1]) == result.summary["stations"]
