import m


def test_walk_a_story():
    text = "<story><keyword lang='en'>cats</keyword><body/></story>"
    doc = m.xmlReadMemory(text, len(text), "story.xml", None, 0)
    root = m.xmlDocGetRootElement(doc)
    assert m.xmlStrcmp(root.name, "story") == 0
    names, node = [], root.children
    while node is not None:
        assert node.type == m.XML_ELEMENT_NODE
        names.append(str(node.name))
        node = node.next
    assert names == ["keyword", "body"]
    language = m.xmlGetProp(root.children, "lang")
    assert language == "en"
    m.xmlFree(language)
    m.xmlNewTextChild(root, None, "keyword", "dogs")
    size = m.Ref()
    assert "<keyword>dogs</keyword>" in str(m.xmlDocDumpMemory(doc, size))
    m.xmlFreeDoc(doc)
