// Python files as C++ streams.
#pragma once

#include "unwinding.hpp"

#include <istream>
#include <ostream>
#include <sstream>

namespace bindline BINDLINE_HIDDEN {

BINDLINE_ONCE Handle stream_code() {
    static Handle code;
    if (!code) code = run_python("bindline.streams",
#include "streams.inc"
    );
    return code;
}

// A stream would swallow an exception, so it is postponed. False if there was one.
template <class Use> bool use_file(Handle file, Use &&use) {
    const Gil gil;
    if (!gil) return false;
    const InPython python;
    return guarded<bool>(file, false, [&] { return use(), true; });
}

// Writes to a Python file. Text goes out in whole characters; a binary file gets bytes.
class FileWriter : public std::streambuf, CallsPython {
public:
    explicit FileWriter(Handle target) : file(hold(target)) {}
    ~FileWriter() override { send(true); }

protected:
    std::streamsize xsputn(const char *text, std::streamsize size) override {
        pending.append(text, std::size_t(size));
        return send(false) ? size : 0;
    }
    int_type overflow(int_type character) override {
        const char text = char(character);
        return character == traits_type::eof() || xsputn(&text, 1) ? traits_type::not_eof(character) : traits_type::eof();
    }

private:
    bool send(bool is_last) {
        return pending.empty() || use_file(file.get(), [&] {
            const std::string text = std::exchange(pending, {});
            auto size = Py_ssize_t(text.size());
            PyObject *chunk = has_attribute(file.get(), "encoding") ? PyUnicode_DecodeUTF8Stateful(text.data(), size, "surrogateescape", is_last ? nullptr : &size)
                                                                  : PyBytes_FromStringAndSize(text.data(), size);
            Handle(file.get()).attr("write")(steal(chunk));
            pending = text.substr(std::size_t(size));
        });
    }

    Held file;
    std::string pending;
};

// Reads a Python file as far as C++ asks. It remembers what it has read, so that C++ can seek in any file.
class FileReader : public std::streambuf, CallsPython, public std::enable_shared_from_this<FileReader> {
public:
    explicit FileReader(Handle file) : source(hold(stream_code()["source"](file))) {}

    // A file is often closed while an object that was made from it is still reading. Only one that can seek can be read ahead.
    void outlast_file() {
        if (has_attribute(source.get(), "chunks")) while (fetch()) {}
    }

protected:
    int_type underflow() override { return fetch() ? traits_type::to_int_type(*gptr()) : traits_type::eof(); }

    pos_type seekoff(off_type offset, std::ios::seekdir from, std::ios::openmode which) override {
        if (from == std::ios::end) while (fetch()) {}
        return seekpos(offset + off_type(from == std::ios::beg ? 0 : from == std::ios::cur ? taken() : text.size()), which);
    }

    pos_type seekpos(pos_type position, std::ios::openmode) override {
        const auto wanted = std::size_t(off_type(position));
        while (off_type(position) >= 0 && wanted > text.size() && fetch()) {}
        if (wanted > text.size()) return pos_type(off_type(-1));
        place(wanted);
        return position;
    }

private:
    std::size_t taken() const { return std::size_t(gptr() - eback()); }
    void place(std::size_t at) { setg(text.data(), text.data() + at, text.data() + text.size()); }

    bool fetch() {
        const std::size_t at = taken(), before = text.size();
        if (!ended) use_file(source.get(), [&] {
            settle_after_call();
            text += to_cxx<std::string>(Handle(source.get()).attr("more")());
        });
        place(at);
        ended = text.size() == before;
        return !ended;
    }

    void settle_after_call() {
        Frame *frame = this_thread().frame;
        if (!frame || std::exchange(settling, true)) return;
        frame->more().finishers.push_back(native([self = shared_from_this()] {
            const std::size_t at = self->taken();
            self->settling = false;
            self->text.resize(self->text.size() - to_cxx<std::size_t>(Handle(self->source.get()).attr("settle")(at)));
            self->place(std::min(at, self->text.size()));
        }));
    }

    Held source;
    std::string text;
    bool ended = false, settling = false;
};

template <class Stream, class Buffer> struct FileStream : Stream {
    explicit FileStream(Handle file) : Stream(nullptr), buffer(std::make_shared<Buffer>(file)) { this->rdbuf(buffer.get()); }
    std::shared_ptr<Buffer> buffer;
};

// A `std::ostream &` parameter: anything with `write`.
struct Output {
    std::shared_ptr<std::ostream> stream;

    std::shared_ptr<std::ostream> open() const { return stream; }
};

// A `std::istream &` parameter: anything with `read`.
struct Input {
    std::shared_ptr<FileStream<std::istream, FileReader>> stream;

    std::shared_ptr<std::istream> open() const {
        const Gil gil;
        if (this_thread().frame->call->is_constructor()) stream->buffer->outlast_file();
        return stream;
    }
};

// A result that is for people to read.
template <class Print> std::string printed(Print &&print) {
    std::ostringstream stream;
    print(stream);
    return stream.str();
}

template <class Parameter, class Stream, class Buffer> struct StreamCaster : ValueCaster<Parameter> {
    static constexpr auto name = const_name("typing.IO");

    bool load(Handle source, bool) {
        if (!has_attribute(source, std::is_same_v<Stream, std::istream> ? "read" : "write")) return false;
        this->value.stream = std::make_shared<FileStream<Stream, Buffer>>(source);
        return true;
    }
};
}  // namespace bindline

BINDLINE_BEGIN_CASTERS
template <> struct type_caster<bindline::Output> : bindline::StreamCaster<bindline::Output, std::ostream, bindline::FileWriter> {};
template <> struct type_caster<bindline::Input> : bindline::StreamCaster<bindline::Input, std::istream, bindline::FileReader> {};
BINDLINE_END_CASTERS
