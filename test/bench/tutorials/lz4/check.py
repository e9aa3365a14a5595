import m


def test_simple_buffer():
    source = b"Lorem ipsum dolor sit amet. " * 20
    capacity = m.LZ4_compressBound(len(source))
    assert capacity == m.LZ4_COMPRESSBOUND(len(source))
    packed = bytearray(capacity)
    size = m.LZ4_compress_default(source, packed, len(source), capacity)
    assert 0 < size < len(source)
    plain = bytearray(len(source))
    assert m.LZ4_decompress_safe(packed, plain, size, len(plain)) == len(source)
    assert plain == source
