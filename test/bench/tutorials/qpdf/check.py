import m


def test_create_and_count_pages(tmp_path):
    path = str(tmp_path / "out.pdf")
    pdf = m.QPDF()
    pdf.emptyPDF()
    page = pdf.makeIndirectObject(m.QPDFObjectHandle.parse("<< /Type /Page /MediaBox [0 0 612 792] >>"))
    page.replaceKey("/Contents", m.QPDFObjectHandle.newStream(pdf, "BT (Hello) Tj ET"))
    m.QPDFPageDocumentHelper(pdf).addPage(page, True)
    m.QPDFWriter(pdf, path).write()
    again = m.QPDF()
    again.processFile(path)
    assert again.getRoot().getKey("/Pages").getKey("/Count").getIntValue() == 1
