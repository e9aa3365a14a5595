import m


def test_handlers_are_called():
    seen = []
    parser = m.XML_ParserCreate(None)
    m.XML_SetElementHandler(parser, lambda data, name, attributes: seen.append(name), None)
    m.XML_SetCharacterDataHandler(parser, lambda data, text, length: seen.append(text))
    document = "<a><b>hi</b></a>"
    assert m.XML_Parse(parser, document, len(document), 1) == m.XML_STATUS_OK
    m.XML_ParserFree(parser)
    assert seen == ["a", "b", "hi"]
