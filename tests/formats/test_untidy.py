"""Each format as people really save it gives the clean file's result, or names the cause."""

import gzip
import io
import unicodedata
import zipfile

import pytest

from tdsolve.formats import source

XCSP3 = """<instance format="XCSP3" type="CSP">
<!-- un problème à 3 € -->
<variables>
<var id="cœur"> 0..3 </var>
<array id="été" size="[2]"> 0 1 2 </array>
<var id="s" type="symbolic"> thé café </var>
</variables>
<constraints>
<intension> lt(cœur, été[0]) </intension>
<extension> <list> été[1] s </list>
<supports> (0,thé) (1,café) </supports> </extension>
</constraints>
</instance>
"""
XCSP2 = """<instance>
<presentation name="problème"/>
<domains> <domain name="D"> 0..2 </domain> </domains>
<variables> <variable name="cœur" domain="D"/> <variable name="été" domain="D"/> </variables>
<relations> <relation name="R" arity="2" semantics="conflicts"> 0 1 |
2 2 </relation> </relations>
<constraints> <constraint scope="cœur été" reference="R"/> </constraints>
</instance>
"""
GR = "c problème\np tw 4 4\n1 2\n2 3\n1 3\n3 4\n"
TD = "c problème\ns td 2 3 4\nb 1 1 2 3\nb 2 3 4\n1 2\n"
ANSWER = (
    "<instantiation>\n<list> cœur été[] s </list>\n<values> 0 1 1 café </values> </instantiation>\n"
)
JSON = '{"solution":\n{"cœur": 0, "été[0]": 1, "été[1]": 1, "s": "café"}}\n'
LINES = "c problème\ns SATISFIABLE\n" + "".join(f"v {line}\n" for line in ANSWER.splitlines())
VALID = "valid: the solution satisfies all constraints"
WIDTH = "valid: a tree decomposition of width 2"

# The text, a command in which None stands for its file and any text for a clean file, and a result.
FORMATS = {
    "XCSP3": (XCSP3, ["count", None], "6\n"),
    "XCSP3 names": (XCSP3, ["check", None, ANSWER], VALID),
    "XCSP 2": (XCSP2, ["count", None], "7\n"),
    "gr": (GR, ["check", None, TD], WIDTH),
    "col": ("c é\np edge 4 4\ne 1 2\ne 2 3\ne 1 3\ne 3 4\n", ["check", None, TD], WIDTH),
    "cnf": ("c é\np cnf 4 2\n1 -2 3 0\n3 4 0\n", ["check", None, TD], WIDTH),
    "td": (TD, ["check", GR, None], WIDTH),
    "instantiation": (ANSWER, ["check", XCSP3, None], VALID),
    "v lines": (LINES, ["check", XCSP3, None], VALID),
    "JSON": (JSON, ["check", XCSP3, None], VALID),
}


def declared(name, encoding=None, ahead=""):
    def save(text):
        declaration = f'<?xml version="1.0" encoding="{name}"?>\n' * text.startswith("<")
        return (ahead + declaration + text).encode((encoding or name) if declaration else "utf-8")

    return save


SAVED = {
    **{
        encoding: lambda text, encoding=encoding: text.encode(encoding)
        for encoding in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252")
    },
    "declared Latin-9": declared("ISO-8859-15"),
    "declared Windows-1252": declared("windows-1252"),
    "Windows-1252 declared as Latin-1": declared("ISO-8859-1", "cp1252"),
    "Windows-1252 declared as UTF-8": declared("UTF-8", "cp1252"),
    "blanks before the declaration": declared("ISO-8859-15", ahead="\n  "),
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "tabs": lambda text: text.replace(" ", "\t").encode(),
    "indented": lambda text: ("  " + text.replace("\n", " \n  ")).encode(),
    "blank lines": lambda text: ("\n" + text.replace("\n", "\n\n")).encode(),
    "no final newline": lambda text: text.rstrip().encode(),
    "decomposed accents": lambda text: unicodedata.normalize("NFD", text).encode(),
    "one decomposed accent": lambda text: text.replace("café", "cafe\u0301", 1).encode(),
    "packed on Windows": lambda text: gzip.compress(text.replace("\n", "\r\n").encode("utf-16")),
}


@pytest.fixture
def run(cli, tmp_path):
    folder = tmp_path / "mes données"
    folder.mkdir()

    def file(name, data):
        (folder / name).write_bytes(data)
        return folder / name

    def run(command, data, path=None):
        path = path or file("le problème (1)", data)
        files = [path if text is None else file("clean", text.encode()) for text in command[1:]]
        return cli(command[0], *files)

    return run


@pytest.mark.parametrize("form", FORMATS)
def test_every_way_to_save_it(run, form):
    text, command, result = FORMATS[form]
    for way, save in SAVED.items():
        code, out, err = run(command, save(text))
        assert (code, err) == (0, "") and out.startswith(result), way


@pytest.mark.parametrize("form", FORMATS)
def test_standard_input(run, form, monkeypatch):
    text, command, result = FORMATS[form]
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(text.encode("utf-16"))))
    assert run(command, None, "-")[1].startswith(result)


def test_closed_standard_input(cli, monkeypatch):
    monkeypatch.setattr("sys.stdin", None)
    assert cli("count", "-") == (2, "", "error: standard input: it is closed\n")


def test_an_accent_at_the_start_of_a_block(tmp_path):
    (tmp_path / "text").write_bytes(("e" * source._CHUNK + "\u0301!").encode())
    assert source.read_text(tmp_path / "text")[-3:] == "eé!"


def zipped(text):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        archive.writestr("problem.xml", text)
    return data.getvalue()


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (XCSP3.replace("œ", "oe").encode("cp850", "replace"), "declare the file's encoding"),
        (zipped(XCSP3), "this is a zip archive"),
        (XCSP3.encode("utf-16")[:-1], "not valid utf-16"),
        (declared("utf-7", "utf-8")(XCSP3.replace("0..3", "+2AA-")), "not '+2AA-'"),
        (XCSP3.replace('"CSP"', f'"{"CSP&#10;" * 900}"').encode(), "of type CSP?CSP?"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_the_cause_is_named_in_one_short_line(run, data, cause):
    code, _, err = run(["count", None], data)
    assert code == 2 and cause in err and len(err) < 600


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        (": 0", ': "0"', VALID),
        ("é", "e\\u0301", VALID),
        ('{"solution"', '{"count": ' + "9" * 5000 + ', "solution"', VALID),
        (": 0", ": " + "9" * 5000, "64 bits"),
        (": 0", ': 3, "cœur": 0', "'cœur' is given two values"),
        ("café", "\\ud800", "neither an integer nor a symbol"),
    ],
    ids=lambda text: text[:20],
)
def test_json_from_other_programs(run, old, new, words):
    _, out, err = run(["check", XCSP3, None], JSON.replace(old, new).encode())
    assert words in out + err
