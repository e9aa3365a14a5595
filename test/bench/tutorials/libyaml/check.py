import m


def test_parse_events():
    parser, event, scalars = m.yaml_parser_t(), m.yaml_event_t(), []
    assert m.yaml_parser_initialize(parser)
    text = "name: Ada\nlangs: [c, python]\n"
    m.yaml_parser_set_input_string(parser, text, len(text))
    while True:
        assert m.yaml_parser_parse(parser, event)
        if event.type == m.YAML_SCALAR_EVENT:
            scalars.append(str(event.data.scalar.value))
        done = event.type == m.YAML_STREAM_END_EVENT
        m.yaml_event_delete(event)
        if done:
            break
    m.yaml_parser_delete(parser)
    assert scalars == ["name", "Ada", "langs", "c", "python"]


def test_load_a_file(tmp_path):
    (tmp_path / "a.yml").write_text("[1, 2]")
    parser, document = m.yaml_parser_t(), m.yaml_document_t()
    m.yaml_parser_initialize(parser)
    with open(tmp_path / "a.yml", "rb") as file:
        m.yaml_parser_set_input_file(parser, file)
        assert m.yaml_parser_load(parser, document)
    items = m.yaml_document_get_root_node(document).data.sequence.items
    assert m.yaml_document_get_node(document, items.start[1]).data.scalar.value == "2"
    m.yaml_document_delete(document)
    m.yaml_parser_delete(parser)
