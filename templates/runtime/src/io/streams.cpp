// Stream buffers that read and write Python files.
#include "bindline/io/streams.hpp"
#include "bindline/core/natives.hpp"
#include "bindline/io/python-files.hpp"

#include <algorithm>

BINDLINE_BEGIN(io)

namespace {

// Text goes out in whole characters, and a binary file gets bytes.
class FileWriter final : public std::streambuf, CallsPython {
public:
    explicit FileWriter(Handle target) : file(hold(target)) {}
    ~FileWriter() override { send(true); }

protected:
    std::streamsize xsputn(const char *text, std::streamsize size) override {
        pending.append(text, std::size_t(size));
        return send(false) ? size : 0;
    }

    int_type overflow(int_type character) override {
        if (character == traits_type::eof()) return traits_type::not_eof(character);
        const char text = char(character);
        return xsputn(&text, 1) == 1 ? character : traits_type::eof();
    }

private:
    bool send(bool is_last) {
        return pending.empty() || use_file(file.get(), [&] { write_pending(is_last); });
    }

    // The start of a character that is cut off stays pending.
    void write_pending(bool is_last) {
        const Handle target = file.get();
        const std::string text = std::exchange(pending, {});
        auto used = Py_ssize_t(text.size());
        const bool takes_text = has_attribute(target, "encoding");
        const Object chunk = takes_text
            ? steal(PyUnicode_DecodeUTF8Stateful(text.data(), used, "surrogateescape", is_last ? nullptr : &used))
            : bytes_of(text);
        target.attr("write")(chunk);
        pending = text.substr(std::size_t(used));
    }

    Held file;
    std::string pending;
};

// Reads a Python file as far as C++ asks. It remembers what it has read, so that C++ can seek in any file.
class FileReader final : public std::streambuf, CallsPython, public std::enable_shared_from_this<FileReader> {
public:
    explicit FileReader(Handle file) : source(hold(stream_code("source")(file))) {}

    // A file is often closed while an object that was made from it is still reading. Only one that can seek can be read
    // ahead.
    void outlast_file() {
        if (has_attribute(source.get(), "chunks")) fetch_up_to(std::string::npos);
    }

protected:
    int_type underflow() override { return fetch() ? traits_type::to_int_type(*gptr()) : traits_type::eof(); }

    pos_type seekoff(off_type offset, std::ios::seekdir from, std::ios::openmode which) override {
        if (from == std::ios::beg) return seekpos(offset, which);
        if (from == std::ios::cur) return seekpos(offset + off_type(taken()), which);
        fetch_up_to(std::string::npos);
        return seekpos(offset + off_type(text.size()), which);
    }

    pos_type seekpos(pos_type position, std::ios::openmode) override {
        const pos_type failure = off_type(-1);
        if (off_type(position) < 0) return failure;
        const auto wanted = std::size_t(off_type(position));
        fetch_up_to(wanted);
        if (wanted > text.size()) return failure;
        place(wanted);
        return position;
    }

private:
    std::size_t taken() const { return std::size_t(gptr() - eback()); }
    void place(std::size_t at) { setg(text.data(), text.data() + at, text.data() + text.size()); }

    void fetch_up_to(std::size_t size) {
        while (text.size() < size && fetch()) {
        }
    }

    // False at the end of the file.
    bool fetch() {
        if (ended) return false;
        const std::size_t at = taken();
        const std::size_t before = text.size();
        use_file(source.get(), [&] {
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
        frame->note().finishers.push_back(native([self = shared_from_this()] { self->settle(); }));
    }

    // Gives back to the file what C++ has not taken.
    void settle() {
        const std::size_t at = taken();
        settling = false;
        text.resize(text.size() - to_cxx<std::size_t>(Handle(source.get()).attr("settle")(at)));
        place(std::min(at, text.size()));
    }

    Held source;
    std::string text;
    bool ended = false;
    bool settling = false;
};

template <class Stream, class Own> struct FileStream final : Stream {
    explicit FileStream(Handle file) : Stream(nullptr), buffer(std::make_shared<Own>(file)) {
        this->rdbuf(buffer.get());
    }

    std::shared_ptr<Own> buffer;
};
using InputStream = FileStream<std::istream, FileReader>;

} // namespace

bool Output::load(Handle source) {
    if (!has_attribute(source, "write")) return false;
    stream = std::make_shared<FileStream<std::ostream, FileWriter>>(source);
    return true;
}

bool Input::load(Handle source) {
    if (!has_attribute(source, "read")) return false;
    stream = std::make_shared<InputStream>(source);
    return true;
}

std::shared_ptr<std::istream> Input::open() const {
    const Gil gil;
    if (this_thread().frame->call->is_constructor()) static_cast<InputStream &>(*stream).buffer->outlast_file();
    return stream;
}

BINDLINE_END()
