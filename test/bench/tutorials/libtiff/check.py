import ctypes

import m


def test_write_and_read_scanlines(tmp_path):
    path = str(tmp_path / "grey.tif")
    tif = m.TIFFOpen(path, "w")
    m.TIFFSetField(tif, m.TIFFTAG_IMAGEWIDTH, 4)
    m.TIFFSetField(tif, m.TIFFTAG_IMAGELENGTH, 2)
    m.TIFFSetField(tif, m.TIFFTAG_BITSPERSAMPLE, 8)
    m.TIFFSetField(tif, m.TIFFTAG_PHOTOMETRIC, m.PHOTOMETRIC_MINISBLACK)
    for row in range(2):
        assert m.TIFFWriteScanline(tif, bytearray([row, 10, 20, 255]), row, 0) == 1
    m.TIFFClose(tif)

    tif = m.TIFFOpen(path, "r")
    length = ctypes.c_uint32()
    assert m.TIFFGetField(tif, m.TIFFTAG_IMAGELENGTH, ctypes.byref(length)) == 1
    size = m.TIFFScanlineSize(tif)
    buf = m._TIFFmalloc(size)
    rows = []
    for row in range(length.value):
        m.TIFFReadScanline(tif, buf, row)
        rows.append(list(bytes(buf.cast("uint8")[:size])))
    m._TIFFfree(buf)
    assert rows == [[0, 10, 20, 255], [1, 10, 20, 255]]
    raster = [0] * 8
    assert m.TIFFReadRGBAImage(tif, 4, 2, raster, 0) == 1
    assert m.TIFFGetR(raster[1]) == 10
    m.TIFFClose(tif)
