import gc
import io

import m


def root():
    document = m.pugi.xml_document()
    assert document.load_string('<a n="7"><b>hi</b><b>yo</b></a>')
    return document.child("a")


def test_a_node_keeps_its_document():
    node = root()
    gc.collect()
    assert node.attribute("n").as_int() == 7
    assert [child.text().get() for child in node.children("b")] == ["hi", "yo"]
    assert [each.node().child_value() for each in node.select_nodes("b")] == ["hi", "yo"]


def test_prints_to_a_file():
    out = io.StringIO()
    root().first_child().print(out)
    assert out.getvalue() == "<b>hi</b>\n"
