import m

icu = m.icu


def text(s):
    return s.toUTF8String("")


def test_tutorial():
    s = icu.UnicodeString.fromUTF8("Straße")
    assert s.length() == 6
    s.toUpper(icu.Locale("de"))
    assert text(s) == "STRASSE"


def test_real_work():
    words, status = icu.BreakIterator.createWordInstance(icu.Locale.getUS(), m.U_ZERO_ERROR)
    assert status <= m.U_ZERO_ERROR
    line = icu.UnicodeString.fromUTF8("zebra, Äpfel und apple")
    words.setText(line)
    found, start = [], words.first()
    while (end := words.next()) != icu.BreakIterator.DONE:
        if words.getRuleStatus() != m.UBRK_WORD_NONE:
            found.append(icu.UnicodeString(line, start, end - start))
        start = end
    assert [each.length() for each in found] == [5, 5, 3, 5]
    order, status = icu.Collator.createInstance(icu.Locale("de"), m.U_ZERO_ERROR)
    order.setStrength(icu.Collator.PRIMARY)
    assert order.greater(found[0], found[1]) and order.greater(found[3], found[1])
    assert order.equals(found[1], icu.UnicodeString.fromUTF8("apfel"))
    assert line.indexOf(found[2]) == 13
