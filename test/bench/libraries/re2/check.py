import m

RE2 = m.re2.RE2


def test_replaces():
    assert RE2("(a+)b").NumberOfCapturingGroups() == 1
    assert RE2.GlobalReplace("aab ab", RE2("a+"), "x") == (2, "xb xb")
    assert RE2("(", RE2.Quiet).error_code() == RE2.ErrorMissingParen
