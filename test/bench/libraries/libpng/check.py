import m


def test_an_image_goes_out_and_comes_back(tmp_path):
    path, pixels = str(tmp_path / "a.png"), bytes(range(12))
    image = m.png_image(version=m.PNG_IMAGE_VERSION, width=2, height=2, format=m.PNG_FORMAT_RGB)
    assert m.png_image_write_to_file(image, path, 0, pixels, 0, None)
    back, read = m.png_image(version=m.PNG_IMAGE_VERSION), bytearray(12)
    assert m.png_image_begin_read_from_file(back, path) and m.png_image_finish_read(back, None, read, 0, None)
    assert (back.width, read) == (2, pixels)
