import m

FONT = "/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf"


def test_render_a_glyph():
    error, library = m.FT_Init_FreeType()
    assert error == 0
    error, face = m.FT_New_Face(library, FONT, 0)
    assert (error, face.family_name, face.units_per_EM) == (0, "DejaVu Sans", 2048)
    assert m.FT_IS_SCALABLE(face)
    assert m.FT_Set_Char_Size(face, 0, 16 * 64, 300, 300) == 0
    index = m.FT_Get_Char_Index(face, ord("H"))
    assert m.FT_Load_Glyph(face, index, m.FT_LOAD_DEFAULT) == 0
    assert m.FT_Render_Glyph(face.glyph, m.FT_RENDER_MODE_NORMAL) == 0
    bitmap = face.glyph.bitmap
    assert (bitmap.rows, face.glyph.bitmap_top, face.glyph.advance.x >> 6) == (49, 49, 50)
    assert max(bitmap.buffer[: bitmap.rows * bitmap.pitch]) == 255
    assert (m.FT_Done_Face(face), m.FT_Done_FreeType(library)) == (0, 0)
