import m


def test_load_walk_and_dump():
    error = m.json_error_t()
    root = m.json_loads('[{"sha": "abc", "n": 3}]', 0, error)
    assert m.json_is_array(root) and m.json_array_size(root) == 1
    data = m.json_array_get(root, 0)
    assert m.json_is_object(data) and not m.json_is_string(data)
    assert m.json_string_value(m.json_object_get(data, "sha")) == "abc"
    m.json_decref(root)
    assert m.json_loads("[1,", 0, error) is None and error.line == 1


def test_pack():
    packed = m.json_pack("{s:i, s:[f, s]}", "a", 1, "b", 2.5, "x")
    assert m.json_dumps(packed, m.JSON_COMPACT | m.JSON_INDENT(0)) == '{"a":1,"b":[2.5,"x"]}'
    m.json_decref(packed)
