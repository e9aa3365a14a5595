// A binding is an overload of a real pybind11 function, so that hand-written code can add others.
#pragma once

#include "dispatch.hpp"

namespace bindline BINDLINE_HIDDEN {

using Record = py::detail::function_record;

// How pybind11's own dispatcher runs a binding, once a function has a hand-written overload.
BINDLINE_ONCE Handle call_binding(py::detail::function_call &given) {
    const auto &binding = *static_cast<const Binding *>(given.func.data[0]);
    std::vector<PyObject *> values;
    Positions convertible = 0;
    for (std::size_t at = 0; at < given.args.size(); ++at) {
        values.push_back(at == 0 && given.init_self ? given.init_self.ptr() : given.args[at].ptr());
        convertible |= Positions(given.args_convert[at]) << at % 64;
    }
    Mismatch mismatch;
    PyObject *result = run_call(binding, {binding, values.data(), values.size(), convertible, true}, mismatch);
    return result ? result : PYBIND11_TRY_NEXT_OVERLOAD;
}

// Null for anything but a pybind11 function.
BINDLINE_ONCE Record *record_of(Handle function) {
    const Handle own = py::detail::get_function(function);
    PyObject *self = own && PyCFunction_Check(own.ptr()) ? PyCFunction_GET_SELF(own.ptr()) : nullptr;
    return self ? py::detail::function_record_ptr_from_PyObject(self) : nullptr;
}

inline bool is_library_function(Handle function) { return PyCFunction_Check(py::detail::get_function(function).ptr()); }

BINDLINE_ONCE Binding *bindings_of(Handle function) {
    const Record *record = record_of(function);
    return record && record->impl == call_binding ? static_cast<Binding *>(record->data[0]) : nullptr;
}

// A record's data are its binding and, in the first, the last record of those that bindline's dispatcher knows.
class Function : public py::cpp_function {
public:
    BINDLINE_COLD explicit Function(Binding *binding) {
        const Target &target = binding->target;
        const Object sibling = binding->scope ? attribute_or(binding->scope, binding->name, none()) : none();
        auto made = make_function_record();
        Record &record = *made;
        describe(record, *binding);
        record.sibling = as_native(sibling) ? Handle(Py_None) : Handle(sibling);
        record.impl = call_binding;
        record.data[0] = binding, record.data[1] = &record;
        record.free_data = [](Record *owner) { delete static_cast<Binding *>(owner->data[0]); };

        std::string text = "(";
        std::vector<const std::type_info *> types;
        for (std::size_t at = 0; at <= target.count; ++at) {
            const TypeText &type = type_text(*binding, at);
            text += at < target.count ? std::string(at ? ", {" : "{") + type.text + "}" : std::string(") -> @$") + type.text + "@!";
            for (auto *each = type.types; *each; ++each) types.push_back(*each);
        }
        types.push_back(nullptr);
        initialize_generic(std::move(made), text.c_str(), types.data(), target.count);

        Record &first = *record_of(*this);
        if (&first == &record) take_over(*binding);
        else if (first.impl == call_binding && last_of(first).next == &record) static_cast<Binding *>(last_of(first).data[0])->next = binding, first.data[1] = &record;
    }

private:
    static Record &last_of(const Record &first) { return *static_cast<Record *>(first.data[1]); }

    // pybind11 has words of its own for the object of a constructor, and for the arguments that are left.
    static const TypeText &type_text(const Binding &binding, std::size_t at) {
        if (at == 0 && binding.constructs) return Described<py::detail::type_caster_base<Place>>::text;
        return binding.has_rest && at + 1 == binding.target.count ? Described<Caster<py::args>>::text : binding.target.types[at];
    }

    static void describe(Record &record, const Binding &binding) {
        record.name = const_cast<char *>(binding.name), record.doc = const_cast<char *>(binding.doc), record.scope = binding.scope;
        record.is_method = binding.role != Role::function, record.is_new_style_constructor = binding.role == Role::constructor;
        record.is_operator = binding.is_operator, record.has_args = binding.has_rest;
        record.nargs_pos = std::uint16_t(binding.target.count - binding.has_rest);
        const auto &all = binding.parameters;
        if (std::none_of(all.begin(), all.end(), [](const Parameter &each) { return each.name; })) return;
        for (std::size_t at = 0; at < record.nargs_pos; ++at) {
            const bool is_self = at == 0 && record.is_method;
            record.args.emplace_back(is_self ? "self" : all[at].name, nullptr, Handle(all[at].fallback), binding.convertible >> at % 64 & 1, !is_self);
        }
    }

    static PyObject *enter(PyObject *self, PyObject *const *values, Py_ssize_t count, PyObject *keywords) {
        const Record &first = *reinterpret_cast<py::detail::function_record_PyObject *>(self)->cpp_func_rec;
        const Arguments given{values, std::size_t(count), keywords};
        return first.impl == call_binding && !last_of(first).next ? dispatch(*static_cast<const Binding *>(first.data[0]), given) : pass_on(dispatcher, self, given);
    }

    // The parameters of pybind11's dispatcher differ between its releases.
    template <class... A> BINDLINE_NOINLINE static PyObject *pass_on(PyObject *(*own)(PyObject *, A...), PyObject *self, Arguments given) {
        if constexpr (sizeof...(A) == 3) return own(self, given.values, given.count, given.keywords);
        else return for_python([&] {
            const Object named = dict_of();
            for (std::size_t at = 0; at < given.keyword_count(); ++at) named[given.keyword(at)] = Handle(given.values[given.count + at]);
            return steal(own(self, given.from(0).ptr(), named.ptr()));
        });
    }

    void take_over(const Binding &binding) const {
        static PyMethodDef model{"", reinterpret_cast<PyCFunction>(reinterpret_cast<void (*)()>(enter)), METH_FASTCALL | METH_KEYWORDS, nullptr};
        static const vectorcallfunc call = PyVectorcall_Function(steal(PyCFunction_New(&model, nullptr)).ptr());
        auto &function = *reinterpret_cast<PyCFunctionObject *>(py::detail::get_function(*this).ptr());
        PyMethodDef &method = *function.m_ml;
        function.vectorcall = call, method.ml_meth = model.ml_meth, method.ml_flags = model.ml_flags;
        if (!binding.scope) return;
        // What `inspect.signature` reads. A second overload writes the docstring anew.
        const std::string doc = method.ml_name + binding.parameter_list() + "\n--\n\n" + (method.ml_doc ? method.ml_doc : "");
        std::free(const_cast<char *>(std::exchange(method.ml_doc, PYBIND11_COMPAT_STRDUP(doc.c_str()))));
    }
};

inline Object make_function(Binding *binding) { return Function(binding); }

// Under multiple inheritance pybind11 finds a base by trying each class that derives from it, conversions and all.
// Whether `source` is being tried in that way, and is an object of the class that is really wanted.
BINDLINE_ONCE bool is_upcast(PyObject *source, PyTypeObject *tried) {
    const Frame *frame = loading_frame();
    if (!frame || !frame->call || !is_wrapper(source)) return false;
    bool is_of_a_base = false;
    for (auto *each = static_cast<const Binding &>(frame->call->effects).target.types[frame->loading].types; *each; ++each) {
        const Bound *wanted = find_bound(**each);
        if (wanted && wanted->type == tried) return false;
        is_of_a_base |= wanted && PyObject_TypeCheck(source, wanted->type) && PyType_IsSubtype(tried, wanted->type);
    }
    return is_of_a_base;
}

inline void translate(std::exception_ptr thrown);

BINDLINE_ONCE void start_library() {
    all_wrappers->base = as_type(py::detail::get_internals().instance_base);
    py::register_local_exception_translator(translate);
}
}  // namespace bindline
