import m


def test_calendar():
    date = m.date
    day = date.year(2015) / date.March / 22
    assert day.ok() and str(day) == "2015-03-22"
    assert day == date.day(22) / date.March / 2015
    assert int(day.year()) == 2015 and day.month() == date.March
    assert (date.year(2016) / date.February / date.last).day() == date.day(29)
    assert not (date.year(2015) / 2 / 29).ok()
