import m


def test_demo():
    error, offset = m.Ref(), m.Ref()
    code = m.pcre2_compile(r"(\w+)@(\w+)", m.PCRE2_ZERO_TERMINATED, 0, error, offset, None)
    data = m.pcre2_match_data_create_from_pattern(code, None)
    subject = "write to ada@example today"
    assert m.pcre2_match(code, subject, len(subject), 0, 0, data, None) == 3
    ovector = m.pcre2_get_ovector_pointer(data)
    assert subject[ovector[2] : ovector[3]] == "ada"
    m.pcre2_match_data_free(data)
    m.pcre2_code_free(code)
    assert m.pcre2_compile("(", m.PCRE2_ZERO_TERMINATED, 0, error, offset, None) is None
    message = bytearray(256)
    assert message[: m.pcre2_get_error_message(error.value, message, 256)].startswith(b"missing closing")
