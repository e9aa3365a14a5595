import cppyy
import pytest

cppyy.load_library("exiv2")
cppyy.include("exiv2/exiv2.hpp")
m = cppyy.gbl
std, NULL = m.std, cppyy.nullptr

E = m.Exiv2


def test_tutorial(tmp_path):
    path = str(tmp_path / "a.jpg")
    image = E.ImageFactory.create(E.ImageType.jpeg, path)
    image.exifData()["Exif.Image.Model"] = "Pinhole"
    image.writeMetadata()
    again = E.ImageFactory.open(path)
    again.readMetadata()
    assert [(d.key(), d.toString()) for d in again.exifData()] == [("Exif.Image.Model", "Pinhole")]


def test_real_work():
    exif = E.ExifData()
    value = E.Value.create(E.unsignedRational)
    value.read("1/250")
    exif.add(E.ExifKey("Exif.Photo.ExposureTime"), value)
    exif["Exif.Image.Artist"].setValue("Nobody")
    assert exif.count() == 2
    assert tuple(exif["Exif.Photo.ExposureTime"].toRational()) == (1, 250)
    at = exif.findKey(E.ExifKey("Exif.Image.Artist"))
    assert at != exif.end()
    exif.erase(at)
    assert [d.tagName() for d in exif] == ["ExposureTime"]
    with pytest.raises(E.AnyError):
        E.ExifKey("Exif.Image.NoSuchTag")
