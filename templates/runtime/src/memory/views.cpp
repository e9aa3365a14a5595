// Exports memory through the buffer protocol and numpy's array interface.
#include "bindline/memory/views.hpp"
#include "bindline/lifetime/loans.hpp"
#include "bindline/lifetime/ties.hpp"

BINDLINE_BEGIN(memory)

namespace {

// What a memoryview of a `Pointer` is made from. Each slice and array of the view keeps this, and so the owner.
struct Elements {
    PyObject_HEAD
    PyObject *owner;
    void *start;
    Py_ssize_t count;
    Py_ssize_t size;
    char format[3];
    bool read_only;
};

Elements &elements_in(Handle object) { return *reinterpret_cast<Elements *>(object.ptr()); }

int export_elements(PyObject *object, Py_buffer *view, int flags) {
    Elements &self = elements_in(object);
    if (PyBuffer_FillInfo(view, object, self.start, self.count * self.size, self.read_only, flags) != 0) return -1;
    view->itemsize = self.size;
    if (view->format) view->format = self.format;
    if (view->shape) view->shape = &self.count;
    return 0;
}

int traverse_elements(PyObject *object, visitproc visit, void *argument) {
    PyObject *owner = elements_in(object).owner;
    return owner ? visit(owner, argument) : 0;
}

void deallocate_elements(PyObject *object) {
    PyObject_GC_UnTrack(object);
    const Object type = take(type_of(object));
    const Object owner = take(elements_in(object).owner);
    PyObject_GC_Del(object);
    Ties *root = find_ties(root_of(owner));
    if (root && root->views > 0) --root->views;
}

PyTypeObject *elements_class() {
    static PyType_Slot slots[] = {
        {Py_bf_getbuffer, reinterpret_cast<void *>(export_elements)},
        {Py_tp_traverse, reinterpret_cast<void *>(traverse_elements)},
        {Py_tp_dealloc, reinterpret_cast<void *>(deallocate_elements)},
        {0, nullptr},
    };
    static PyType_Spec spec{"bindline.Elements", sizeof(Elements), 0, Py_TPFLAGS_DEFAULT | Py_TPFLAGS_HAVE_GC, slots};
    static Handle cls;
    if (!cls) cls = steal(PyType_FromSpec(&spec)).release();
    return as_type(cls);
}

// The same array on a shadow of its memory.
Object shadowed_array(Handle array, Handle loan) {
    const Tuple data(array.attr("__array_interface__").item("data"));
    const Object copy =
        shadow(loan, PyLong_AsVoidPtr(data[0].ptr()), to_cxx<std::size_t>(array.attr("nbytes")), to_cxx<bool>(data[1]));
    return type_of(array)(array.attr("shape"), array.attr("dtype"), copy, 0, array.attr("strides"));
}

} // namespace

Object view_of(Object owner, std::size_t count) {
    const Pointer pointer = pointer_in(owner);
    void *start = pointer.usable();
    if (const Handle loan = loan_behind(owner)) {
        owner = shadow(loan, start, count * pointer.element.size, pointer.read_only);
        start = const_cast<char *>(bytes_in(owner).data());
    }
    const Object made = steal(PyType_GenericAlloc(elements_class(), 0));
    Elements &elements = elements_in(made);
    elements.owner = owner.release().ptr();
    elements.start = start;
    elements.count = Py_ssize_t(count);
    elements.size = Py_ssize_t(pointer.element.size);
    elements.read_only = pointer.read_only;
    pointer.element.format().copy(elements.format, 2);
    if (Ties *root = find_ties(root_of(elements.owner))) ++root->views;
    return steal(PyMemoryView_FromObject(made.ptr()));
}

Object guarded_array(Object array, Handle owner) {
    const Ties *root = find_ties(root_of(owner));
    HeldElement *element = element_around(owner);
    if (!(element || (root && root->lent)) || !has_attribute(array, "__array_interface__")) return array;
    if (element) keep_alive_by(array, element->note_exported());
    if (element && element->is_on_copy()) array.attr("flags").set_attr("writeable", Py_False);
    const bool needs_shadow = root && root->lent && to_cxx<bool>(array.attr("flags").attr("forc"));
    return needs_shadow ? shadowed_array(array, root_of(owner)) : array;
}

Object numpy_view(const void *data, Element element, const Tuple &shape, Handle strides, bool read_only, Handle owner) {
    const Object numpy = module_named("numpy");
    const Object typestr = numpy.attr("dtype")(element.kind == 'c' ? element.dtype() : element.format()).attr("str");
    if (!data) return numpy.attr("empty")(shape, typestr);
    const Object description = dict_of({{"version", integer_of(3)},
                                        {"typestr", typestr},
                                        {"shape", shape},
                                        {"strides", strides},
                                        {"data", tuple_of(std::uintptr_t(data), read_only)}});
    const Object exporter = simple_namespace(dict_of({{"__array_interface__", description}, {"owner", owner}}));
    return guarded_array(numpy.attr("asarray")(exporter), owner);
}

BINDLINE_END()
