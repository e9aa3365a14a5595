import m


def test_hello_world(tmp_path):
    surface = m.cairo_image_surface_create(m.CAIRO_FORMAT_ARGB32, 240, 80)
    cr = m.cairo_create(surface)
    m.cairo_select_font_face(cr, "serif", m.CAIRO_FONT_SLANT_NORMAL, m.CAIRO_FONT_WEIGHT_BOLD)
    m.cairo_set_font_size(cr, 32.0)
    m.cairo_set_source_rgb(cr, 0.0, 0.0, 1.0)
    m.cairo_move_to(cr, 10.0, 50.0)
    x, y = m.Ref(), m.Ref()
    m.cairo_get_current_point(cr, x, y)
    assert (x.value, y.value) == (10.0, 50.0)
    extents = m.cairo_text_extents_t()
    m.cairo_text_extents(cr, "Hello, world", extents)
    assert 150 < extents.width < 240
    m.cairo_show_text(cr, "Hello, world")
    m.cairo_rectangle(cr, 0, 0, 2, 2)
    m.cairo_fill(cr)
    m.cairo_destroy(cr)
    m.cairo_surface_flush(surface)
    assert bytes(m.cairo_image_surface_get_data(surface)[:4]) == b"\xff\0\0\xff"
    assert m.cairo_surface_write_to_png(surface, str(tmp_path / "hello.png")) == m.CAIRO_STATUS_SUCCESS
    m.cairo_surface_destroy(surface)
    assert (tmp_path / "hello.png").read_bytes()[1:4] == b"PNG"
