import m


def test_round_trip():
    text = "snappy " * 100
    size, compressed = m.snappy.Compress(text, len(text), "")
    assert size < 100
    ok, restored = m.snappy.Uncompress(compressed, size, "")
    assert ok and restored == text
