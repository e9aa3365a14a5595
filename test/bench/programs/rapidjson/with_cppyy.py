import cppyy

cppyy.include("rapidjson/document.h")
cppyy.include("rapidjson/writer.h")
cppyy.include("rapidjson/stringbuffer.h")
cppyy.include("rapidjson/pointer.h")
cppyy.include("rapidjson/error/en.h")
m = cppyy.gbl
std, NULL = m.std, cppyy.nullptr

R = m.rapidjson


def test_tutorial():
    d = R.Document()
    d.Parse('{"ship":"Aurora","crew":10}')
    assert d["ship"].GetString() == "Aurora"
    d["crew"].SetInt(d["crew"].GetInt() + 1)
    buffer = R.StringBuffer()
    writer = R.Writer[R.StringBuffer](buffer)
    d.Accept(writer)
    assert buffer.GetString() == '{"ship":"Aurora","crew":11}'


def test_real_work():
    bad = R.Document()
    assert bad.Parse('{"a":}').HasParseError()
    assert (R.GetParseError_En(bad.GetParseError()), bad.GetErrorOffset()) == ("Invalid value.", 5)
    d = R.Document()
    d.Parse('{"depths":[1.5,2.5],"port":{"name":"Oban"}}')
    assert [member.name.GetString() for member in d.GetObject()] == ["depths", "port"]
    d["depths"].PushBack(R.Value(4.0), d.GetAllocator())
    assert [each.GetDouble() for each in d["depths"].GetArray()] == [1.5, 2.5, 4.0]
    d.AddMember(R.Value("open", d.GetAllocator()), R.Value(True), d.GetAllocator())
    assert d.HasMember("open") and d["open"].GetBool()
    assert R.Pointer("/port/name").Get(d).GetString() == "Oban"
