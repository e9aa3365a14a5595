import m


def test_parses_and_prints():
    root = m.cJSON_Parse('{"a": [1, 2], "b": "x"}')
    assert m.cJSON_GetArrayItem(m.cJSON_GetObjectItem(root, "a"), 1).valueint == 2
    assert root.child.next.valuestring == "x"
    assert m.cJSON_PrintUnformatted(root) == '{"a":[1,2],"b":"x"}'
    m.cJSON_Delete(root)
