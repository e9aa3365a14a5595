// The device behind such a `FILE`.
#include "bindline/io/files.hpp"
#include "bindline/core/shared.hpp"
#include "bindline/dispatch/calls.hpp"
#include "bindline/io/python-files.hpp"
#include "bindline/memory/addresses.hpp"
#include "bindline/platform/system.hpp"

#include <algorithm>
#include <cerrno>

BINDLINE_BEGIN(io)

namespace {

// After each call, Python's file has what was written and stands where reading stopped.
struct OpenFiles final : CallWatcher {
    std::vector<std::FILE *> all;

    void finish(const Call &, Handle) override {
        // Flushing runs Python code, which may open and close others.
        for (std::size_t at = 0; at < all.size(); ++at) flush_unless_locked(all[at]);
    }
};
Shared<OpenFiles> open_files("files");

class CFile final : public FileDevice, CallsPython {
public:
    // `own` is an adapter from python/streams.py, which is to own this object.
    explicit CFile(Handle own) : adapter(own), file(open_device(*this, printed_text(own.attr("mode")).c_str())) {
        if (!file) raise_error(PyExc_OSError, "this system's C library cannot make a FILE for a Python file");
        if (!to_cxx<bool>(adapter.attr("buffered"))) std::setvbuf(file, nullptr, _IONBF, 0);
        open_files->all.push_back(file);
        open_files->add_subject();
    }
    CFile(const CFile &) = delete;

    ~CFile() {
        adapter = Handle();
        if (file) std::fclose(file);
    }

    // Null once the library has closed it.
    std::FILE *stream() const { return file; }

    long long read(char *data, std::size_t size) override {
        long long count = -1;
        use([&] { count = static_cast<long long>(to_cxx<std::string>(adapter.attr("read")(size)).copy(data, size)); });
        return count;
    }

    long long write(const char *data, std::size_t size) override {
        return use([&] { adapter.attr("write")(bytes_of({data, size})); }) ? static_cast<long long>(size) : 0;
    }

    long long seek(long long offset, int whence) override {
        long long position = -1;
        use([&] { position = to_cxx<long long>(adapter.attr("seek")(offset, whence)); });
        if (position < 0) errno = ESPIPE;
        return position;
    }

    // Python's file stays open.
    int close() override {
        const Gil gil;
        std::vector<std::FILE *> &all = open_files->all;
        all.erase(std::remove(all.begin(), all.end(), file), all.end());
        open_files->set_subjects(all.size());
        file = nullptr;
        return 0;
    }

private:
    template <class Use> bool use(Use &&code) const { return adapter && use_file(adapter, code); }

    Handle adapter;
    std::FILE *file;
};

} // namespace

bool is_file(Handle source) { return has_attribute(source, "read") || has_attribute(source, "write"); }

std::FILE *c_file_of(Handle file) {
    const Object adapter = stream_code("c_file")(file);
    Object capsule = adapter.attr("handle");
    if (capsule.is_none() || !in_capsule<CFile>(capsule).stream()) {
        capsule = capsule_owning(new CFile(adapter));
        adapter.set_attr("handle", capsule);
    }
    std::FILE *stream = in_capsule<CFile>(capsule).stream();
    std::clearerr(stream);
    return stream;
}

bool load_file(Handle source, bool convert, std::FILE *&file) {
    if (source.is_none()) return convert;
    if (is_pointer(source)) return load_pointer(source, file);
    if (!is_file(source)) return false;
    file = c_file_of(source);
    return true;
}

BINDLINE_END()
