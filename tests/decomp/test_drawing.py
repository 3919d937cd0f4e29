import random
import re
from itertools import combinations, pairwise
from xml.etree import ElementTree

import pytest

from tdsolve.decomp import TreeDecomposition, decompose, draw
from tdsolve.decomp.bagtree import BagTree
from tdsolve.decomp.io import drawing
from tdsolve.decomp.io.drawing_layout import PAGE_HEIGHT, PAGE_WIDTH, lay_out
from tdsolve.errors import InputError

PAIR = BagTree([[0, 1, 2], [2, 3]], [-1, 0])
NAMES = ["<b>&amp;", "$x^$", 'a"\\', "\x00"]


def texts_of(svg):
    return [e.text for e in ElementTree.fromstring(svg).iter("{http://www.w3.org/2000/svg}text")]


def test_names_stay_text():
    svg = drawing.draw(PAIR, NAMES, [1], "svg")
    assert {"<b>&amp;,", '$x^$, a"\\', 'a"\\', 'a"\\, ?'} <= set(texts_of(svg))
    assert svg.count(b"stroke-dasharray") == 2  # the bag, and its symbol in the legend
    assert drawing.draw(PAIR, NAMES, [], "png").startswith(b"\x89PNG")


def test_dot():
    lines = drawing.draw(PAIR, NAMES, [1], "dot").decode().splitlines()
    assert lines[3] == r'  b1 [label="<b>&amp;amp;, $x^$, a\"\\"];'
    assert "style=dashed" in lines[4]
    assert lines[5] == r'  b1 -- b2 [label="a\"\\"];'


@pytest.mark.parametrize("size", [1, 12, 90, 2000])
@pytest.mark.parametrize("shape", ["path", "star", "random"])
def test_any_tree_fits_the_page_without_overlap(size, shape):
    rng = random.Random(size)
    pick = {"path": lambda bag: bag - 1, "star": lambda bag: 0, "random": rng.randrange}[shape]
    parent = [-1, *map(pick, range(1, size))]
    tree = BagTree([sorted({bag, max(up, 0)}) for bag, up in enumerate(parent)], parent)
    layout, _ = lay_out(tree, [f"v{vertex}" for vertex in range(size)], [size - 1])
    assert layout.width <= PAGE_WIDTH and layout.height <= PAGE_HEIGHT
    assert sum(box.disconnected for box in layout.boxes) == 1
    counts = [int(b.lines[0].split()[0]) if "bag" in b.lines[0] else 1 for b in layout.boxes]
    assert sum(counts) == size
    areas = [(b.x, b.y - b.height / 2, b.x + b.width, b.y + b.height / 2) for b in layout.boxes]
    for box in layout.boxes[1:]:
        across, down = box.link_width / 2, len(box.link) / 2
        areas.append((box.link_x - across, box.y - down, box.link_x + across, box.y + down))
    assert not any(overlap(a, b) for a, b in combinations(areas, 2))
    page = (-1e-6, -1e-6, layout.width + 1e-6, layout.height + 1e-6)
    assert all(
        page[0] <= a[0] and page[1] <= a[1] and a[2] <= page[2] and a[3] <= page[3] for a in areas
    )
    for edge in layout.edges:
        for (x1, y1), (x2, y2) in pairwise(edge):
            assert abs(x1 - x2) < 1e-6 or abs(y1 - y2) < 1e-6
            line = min(x1, x2), min(y1, y2), max(x1, x2), max(y1, y2)
            assert not any(overlap(line, area) for area in areas[: len(layout.boxes)])
    if size >= 90:
        inked = sum((a[2] - a[0]) * (a[3] - a[1]) for a in areas)
        assert inked > layout.width * layout.height / 6
        assert 1.5 < layout.width / layout.height < 6


def overlap(a, b):
    return a[0] + 1e-6 < b[2] and b[0] + 1e-6 < a[2] and a[1] + 1e-6 < b[3] and b[1] + 1e-6 < a[3]


def test_tikz_escapes_names_and_needs_no_matplotlib(monkeypatch, tmp_path):
    monkeypatch.setattr(drawing, "can_plot", lambda: False)
    draw(decompose([("x_1%", "{é\\"), ("x_1%", "日")]), tmp_path / "a.tex", legend=False)
    text = (tmp_path / "a.tex").read_text("utf-8")
    assert r"x\symbol{95}1\symbol{37}" in text and r"\symbol{123}é\symbol{92}" in text
    assert "日" not in text and "width 1" not in text.replace("\\ ", " ")
    body = text.splitlines()[2:-1]
    assert all(line.count("{") == line.count("}") and "%" not in line for line in body)
    assert set(re.findall(r"td[0-9a-f]{6}", text)) == set(re.findall(r"definecolor{(\w+)}", text))


def test_the_graph_beside_its_tree(cli, tmp_path):
    graph = {"a": "bc", "b": "c", "c": "d", "lone": ""}
    graph = {node: list(around) for node, around in graph.items()}
    td = TreeDecomposition([{"lone"}, {"c", "d"}, {"a", "b", "c"}], [(0, 1), (1, 2)])
    draw(td, tmp_path / "a.svg", graph=graph)
    texts = texts_of((tmp_path / "a.svg").read_text("utf-8"))
    assert {*"abcd", "a, b, c", "vertex of a largest bag"} <= set(texts)
    draw(td, tmp_path / "a.dot", graph=graph)
    assert len(re.findall(r"v\d -- v\d", (tmp_path / "a.dot").read_text())) == 4
    (tmp_path / "g.gr").write_text("p tw 3 1\n1 2\n")
    line = "decompose", tmp_path / "g.gr", "--with-graph", "--no-legend"
    assert cli(*line, "--draw", tmp_path / "g.pdf")[0] == 0
    assert (tmp_path / "g.pdf").read_bytes().startswith(b"%PDF")
    assert cli(*line)[0] == 2


@pytest.mark.parametrize("graph", [[], [(1,)], [(1, 2)], [(1,), (2,), (3,)]])
def test_tiny_graphs(graph, tmp_path):
    draw(decompose(graph), tmp_path / "a.tikz", graph=graph)
    assert not re.search(r"\bnan|inf\b", (tmp_path / "a.tikz").read_text("utf-8"))


def test_what_cannot_be_drawn_writes_no_file(tmp_path):
    path, long = tmp_path / "a.tex", list(pairwise(range(1002)))
    for tree, graph, cause in [
        (long, None, "expected a TreeDecomposition"),
        (decompose([(1, 2)]), [(1, 2), (2, 3)], "3"),
        (decompose(long), long, "too large"),
    ]:
        with pytest.raises(InputError, match=cause):
            draw(tree, path, graph=graph)
    assert not path.exists()


def test_formats(monkeypatch):
    assert drawing.kind_of("tree.SVG") == "svg"
    with pytest.raises(InputError, match="must end in"):
        drawing.kind_of("tree.jpg")
    monkeypatch.setattr(drawing, "can_plot", lambda: False)
    assert drawing.kind_of("tree.dot") == "dot"
    with pytest.raises(InputError, match="pip install matplotlib"):
        drawing.kind_of("tree.png")


def test_the_command_and_the_notebook_mark_the_same_bags(cli, tmp_path, monkeypatch):
    edges = [(v, v % 5 + 1) for v in range(1, 6)]  # of a 5-cycle's three bags, two are ears
    (tmp_path / "c.gr").write_text("p tw 5 5\n" + "".join(f"{a} {b}\n" for a, b in edges))
    code, out, _ = cli("decompose", tmp_path / "c.gr", "--draw", tmp_path / "c.svg")
    assert (code, "s td 3 3 5" in out) == (0, True)
    td = decompose(edges).rerooted(1)
    for svg in (tmp_path / "c.svg").read_text(), td._repr_svg_():
        assert svg.count("stroke-dasharray") == 2  # with the legend's
        assert "3 bags, width 2, largest separator 2" in texts_of(svg)
    monkeypatch.setattr(drawing, "can_plot", lambda: False)
    assert td._repr_svg_() is None
