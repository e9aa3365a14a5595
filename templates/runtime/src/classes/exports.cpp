// Fills a `Py_buffer` from an object, and keeps the object's memory in place meanwhile.
#include "bindline/classes/exports.hpp"
#include "bindline/core/natives.hpp"
#include "bindline/dispatch/ndarrays.hpp"
#include "bindline/lifetime/bound-classes.hpp"
#include "bindline/lifetime/loans.hpp"
#include "bindline/lifetime/ties.hpp"

#include <algorithm>

BINDLINE_BEGIN(classes)

namespace {

// The class has it under this name, and so its subclasses do.
constexpr const char *exporter_name = "_bindline_buffer";

struct Exporter {
    const Bound *bound;
    HeldNumbers (*numbers_of)(void *);
    bool is_read_only;
};

// What one `Py_buffer` points to.
struct Export {
    Extents shape;
    Extents strides;
    std::string format;
    // What keeps the memory, besides the wrapper.
    Object guard;
    // The wrapper, and those that it is part of.
    std::vector<Object> holders;
};

Extents strides_in_bytes(const HeldNumbers &numbers) {
    if (numbers.strides.empty()) return dense_strides(numbers.shape, numbers.element.size, numbers.order);
    const bool is_backwards = *std::min_element(numbers.strides.begin(), numbers.strides.end()) < 0;
    if (numbers.strides.size() != numbers.shape.size() || is_backwards)
        raise_error(PyExc_BufferError, "the strides %s do not fit the shape %s", shape_text(numbers.strides).c_str(),
                    shape_text(numbers.shape).c_str());
    Extents strides = numbers.strides;
    for (Py_ssize_t &each : strides) each *= Py_ssize_t(numbers.element.size);
    return strides;
}

// From the first element to the end of the last, of an array that has any.
std::size_t bytes_spanned(const Export &own, std::size_t element_size) {
    std::size_t bytes = element_size;
    for (std::size_t axis = 0; axis < own.shape.size(); ++axis)
        bytes += std::size_t((own.shape[axis] - 1) * own.strides[axis]);
    return bytes;
}

bool has_flags(int flags, int wanted) { return (flags & wanted) == wanted; }

// Leaves out what has not been asked for. Throws if the memory is not as the flags need it.
void fit_to_request(Py_buffer &view, int flags) {
    if (view.readonly && has_flags(flags, PyBUF_WRITABLE)) raise_error(PyExc_BufferError, "its numbers are read-only");
    const bool needs_c_order = has_flags(flags, PyBUF_C_CONTIGUOUS) || !has_flags(flags, PyBUF_STRIDES);
    const bool fits = (!needs_c_order || PyBuffer_IsContiguous(&view, 'C')) &&
        (!has_flags(flags, PyBUF_F_CONTIGUOUS) || PyBuffer_IsContiguous(&view, 'F')) &&
        (!has_flags(flags, PyBUF_ANY_CONTIGUOUS) || PyBuffer_IsContiguous(&view, 'A'));
    if (!fits) raise_error(PyExc_BufferError, "its numbers do not lie side by side in that order");
    if (!has_flags(flags, PyBUF_FORMAT)) view.format = nullptr;
    if (!has_flags(flags, PyBUF_STRIDES)) view.strides = nullptr;
    if (has_flags(flags, PyBUF_ND)) return;
    view.shape = nullptr;
    view.ndim = 1;
}

// An element of a container may move, and what a callback is lent may go.
void guard_memory(Handle wrapper, Py_buffer &view, Export &own, std::size_t spanned) {
    if (const Handle loan = loan_behind(wrapper)) {
        own.guard = shadow(loan, view.buf, spanned, view.readonly != 0);
        view.buf = const_cast<char *>(bytes_in(own.guard).data());
    } else if (HeldElement *element = element_around(wrapper)) {
        own.guard = element->note_exported();
        if (element->is_on_copy()) view.readonly = 1;
    }
}

Py_buffer view_on(Handle wrapper, int flags) {
    const Exporter &exporter = in_capsule<Exporter>(type_of(wrapper).attr(exporter_name));
    const HeldNumbers numbers = exporter.numbers_of(object_in(exporter.bound, wrapper));
    const std::size_t size = numbers.element.size;
    const std::size_t bytes = bytes_of_array(numbers.shape, size);
    std::unique_ptr<Export> own(new Export{numbers.shape, strides_in_bytes(numbers), numbers.element.format(), {}, {}});
    const std::size_t spanned = bytes > 0 ? bytes_spanned(*own, size) : 0;
    if (spanned / size > (numbers.start ? numbers.count : 0))
        raise_error(PyExc_BufferError, "it holds too few numbers for the shape %s", shape_text(own->shape).c_str());
    Py_buffer view{};
    // numpy takes no null for an empty array.
    view.buf = bytes > 0 ? const_cast<void *>(numbers.start) : own.get();
    view.len = Py_ssize_t(bytes);
    view.itemsize = Py_ssize_t(size);
    view.readonly = exporter.is_read_only || numbers.is_const || is_read_only(wrapper);
    view.ndim = int(own->shape.size());
    view.format = own->format.data();
    view.shape = own->shape.data();
    view.strides = own->strides.data();
    if (bytes > 0) guard_memory(wrapper, view, *own, spanned);
    fit_to_request(view, flags);
    view.internal = own.release();
    return view;
}

int get_buffer(PyObject *wrapper, Py_buffer *view, int flags) {
    view->obj = for_python([&] {
        *view = view_on(wrapper, flags);
        std::vector<Object> &holders = static_cast<Export *>(view->internal)->holders;
        for (Handle each = wrapper; each && is_wrapper(each);
             each = ties_of(each).borrows ? Handle() : ties_of(each).owner) {
            holders.push_back(share(each));
            ++ties_of(each).buffers_in_use;
        }
        return share(wrapper);
    });
    return view->obj ? 0 : -1;
}

void release_buffer(PyObject *, Py_buffer *view) {
    const std::unique_ptr<Export> own(static_cast<Export *>(view->internal));
    for (const Object &each : own->holders) {
        if (Ties *ties = find_ties(each); ties && ties->buffers_in_use > 0) --ties->buffers_in_use;
    }
}

const LinkedBufferSlots linked_buffer_slots({get_buffer, release_buffer});

class MovingBuffer final : public CallStep {
public:
    bool admits(const Call &call) const override {
        require_unused_buffer(call.args[0]);
        return true;
    }
};

Object to_dlpack(const Arguments &given) {
    const Object options = given.keywords_as_dict();
    return call_with_keywords(array_code("dlpack"), given.from(0), options);
}

} // namespace

void define_buffer(Handle cls, HeldNumbers (*numbers_of)(void *), bool is_read_only) {
    define(cls, exporter_name, capsule_owning(new Exporter{find_bound(cls), numbers_of, is_read_only}));
    // Python makes this method itself from 3.12 on.
    if (!has_attribute(cls, "__buffer__")) {
        method(
            cls, "__buffer__", [](Handle self, Handle) { return steal(PyMemoryView_FromObject(self.ptr())); }, "",
            "(self, flags, /)");
    }
    method(cls, "__dlpack__", [](const Arguments &given) { return to_dlpack(given); }, "", "(self, **options)");
    // DLPack's number for the CPU, and its first device.
    method(cls, "__dlpack_device__", [](Handle) { return tuple_of(1, 0); }, "", "(self)");
}

Extra moves_buffer() {
    return extra([](Binding &binding) { binding.steps.emplace_back(new MovingBuffer); });
}

BINDLINE_END()
