// A binding is an overload of a real pybind11 function, so that hand-written code can add others.
#include "bindline/core/shared.hpp"
#include "bindline/backends/pybind11/instances.hpp"
#include "bindline/core/natives.hpp"
#include "bindline/dispatch/calls.hpp"
#include "bindline/dispatch/descriptions.hpp"

#include <algorithm>

BINDLINE_BEGIN(backend)

namespace {

// A record's data are its binding and, in the first of a function, the last record that bindline's dispatcher knows.
using Record = py::detail::function_record;
static_assert(sizeof(Record::data) >= 2 * sizeof(void *));

Binding *binding_in(const Record &record) { return static_cast<Binding *>(record.data[0]); }
Record &last_known(const Record &first) { return *static_cast<Record *>(first.data[1]); }

// How pybind11's own dispatcher runs a binding, once a function has a hand-written overload.
py::handle call_binding(py::detail::function_call &given) {
    std::vector<PyObject *> values;
    Positions convertible = 0;
    for (std::size_t at = 0; at < given.args.size(); ++at) {
        values.push_back(at == 0 && given.init_self ? given.init_self.ptr() : given.args[at].ptr());
        if (at < most_positions && given.args_convert[at]) convertible |= Positions(1) << at;
    }
    PyObject *result = try_overload(*binding_in(given.func), values.data(), convertible);
    return result ? result : PYBIND11_TRY_NEXT_OVERLOAD;
}

// The first module's, so that one module can add overloads to another's function.
struct Implementation {
    decltype(&call_binding) call = call_binding;
};
Shared<Implementation> implementation("pybind11 implementation", Sharing::same_library);

bool is_generated(const Record &record) { return record.impl == implementation->call; }

// Null for anything but a pybind11 function.
Record *record_of(py::handle function) {
    const py::handle own = py::detail::get_function(function);
    PyObject *self = own && PyCFunction_Check(own.ptr()) ? PyCFunction_GET_SELF(own.ptr()) : nullptr;
    return self ? py::detail::function_record_ptr_from_PyObject(self) : nullptr;
}

// pybind11 has words of its own for the object of a constructor, and for the arguments that are left.
TypeText type_text(const Binding &binding, std::size_t at) {
    static constexpr const std::type_info *unbuilt[] = {&typeid(Place), nullptr};
    static constexpr const std::type_info *no_types[] = {nullptr};
    static constexpr auto rest = py::detail::make_caster<py::args>::name;
    static constexpr auto keywords = py::detail::make_caster<py::kwargs>::name;
    if (at == 0 && binding.constructs) return {"%", unbuilt};
    if (binding.target.has_keywords && at + 1 == binding.target.count) return {keywords.text, no_types};
    if (at >= binding.target.named()) return {rest.text, no_types};
    return binding.target.types[at];
}

// A binding's types in pybind11's notation.
struct RecordSignature {
    std::string text = "(";
    std::vector<const std::type_info *> types;

    explicit RecordSignature(const Binding &binding) {
        for (std::size_t at = 0; at < binding.target.count; ++at)
            add(at > 0 ? ", {" : "{", type_text(binding, at), "}");
        add(") -> @$", binding.target.types[binding.target.count], "@!");
        types.push_back(nullptr);
    }

    void add(const char *before, TypeText type, const char *after) {
        text.append(before).append(type.text).append(after);
        for (const auto *each = type.types; *each; ++each) types.push_back(*each);
    }
};

void describe_record(Record &record, const Binding &binding) {
    record.name = const_cast<char *>(binding.name);
    record.doc = const_cast<char *>(binding.doc);
    record.scope = binding.scope.ptr();
    record.is_method = binding.role != Role::function;
    record.is_new_style_constructor = binding.role == Role::constructor;
    record.is_operator = binding.is_operator;
    record.has_args = binding.target.has_rest;
    record.has_kwargs = binding.target.has_keywords;
    record.nargs_pos = std::uint16_t(binding.target.named());
    const std::vector<Parameter> &all = binding.parameters;
    if (std::none_of(all.begin(), all.end(), [](const Parameter &each) { return each.name; })) return;
    for (std::size_t at = 0; at < record.nargs_pos; ++at) {
        const bool is_self = at < first_own_parameter(binding);
        const bool may_convert = at >= most_positions || has_position(binding.convertible, at);
        record.args.emplace_back(is_self ? "self" : all[at].name, nullptr, py::handle(all[at].fallback), may_convert,
                                 !is_self);
    }
}

// The parameters of pybind11's dispatcher differ between its releases.
template <class... A>
BINDLINE_NOINLINE PyObject *pass_on(PyObject *(*dispatcher)(PyObject *, A...), PyObject *self, const Arguments &given) {
    if constexpr (sizeof...(A) == 3) {
        return dispatcher(self, given.values, given.count, given.keywords);
    } else {
        return for_python([&] {
            const Object named = given.keywords_as_dict();
            return steal(dispatcher(self, given.from(0).ptr(), named.ptr()));
        });
    }
}

class Function : public py::cpp_function {
public:
    explicit Function(Binding *binding) {
        // pybind11 chains nothing to what a base has, but refuses that if it is no function.
        const bool has_own = binding->scope && own_attribute(binding->scope, binding->name);
        const Object sibling = has_own ? attribute_or(binding->scope, binding->name, Py_None) : none();
        auto made = make_function_record();
        Record &record = *made;
        describe_record(record, *binding);
        record.sibling = as_native(sibling) ? Py_None : sibling.ptr();
        record.impl = implementation->call;
        record.data[0] = binding;
        record.data[1] = &record;
        record.free_data = [](Record *owner) {
            if (!binding_in(*owner)->is_listed) delete binding_in(*owner);
        };
        const RecordSignature signature(*binding);
        initialize_generic(std::move(made), signature.text.c_str(), signature.types.data(), binding->target.count);

        Record &first = *record_of(*this);
        if (&first == &record) {
            take_over(*binding);
        } else if (is_generated(first) && last_known(first).next == &record) {
            binding_in(last_known(first))->next = binding;
            first.data[1] = &record;
            show_signature(*binding_in(first));
        }
    }

private:
    static PyObject *enter(PyObject *self, PyObject *const *values, Py_ssize_t count, PyObject *keywords) {
        const Record &first = *reinterpret_cast<py::detail::function_record_PyObject *>(self)->cpp_func_rec;
        const Arguments given{values, std::size_t(count), keywords};
        const bool is_all_generated = is_generated(first) && !last_known(first).next;
        return is_all_generated ? dispatch(*binding_in(first), given) : pass_on(dispatcher, self, given);
    }

    // Has Python call `enter` in place of pybind11's dispatcher.
    void take_over(const Binding &binding) const {
        static PyMethodDef model{"", reinterpret_cast<PyCFunction>(reinterpret_cast<void (*)()>(enter)),
                                 METH_FASTCALL | METH_KEYWORDS, nullptr};
        static const vectorcallfunc call = PyVectorcall_Function(steal(PyCFunction_New(&model, nullptr)).ptr());
        function().vectorcall = call;
        function().m_ml->ml_meth = model.ml_meth;
        function().m_ml->ml_flags = model.ml_flags;
        show_signature(binding);
    }

    PyCFunctionObject &function() const {
        return *reinterpret_cast<PyCFunctionObject *>(py::detail::get_function(*this).ptr());
    }

    // Writes what `inspect.signature` reads. Each further overload writes the docstring anew.
    void show_signature(const Binding &binding) const {
        const std::string parameters = binding.scope ? parameter_list(binding) : "";
        if (parameters.empty()) return;
        PyMethodDef &method = *function().m_ml;
        const std::string doc = std::string(method.ml_name)
                                    .append(parameters)
                                    .append("\n--\n\n")
                                    .append(method.ml_doc ? method.ml_doc : "");
        std::free(const_cast<char *>(std::exchange(method.ml_doc, PYBIND11_COMPAT_STRDUP(doc.c_str()))));
    }
};

} // namespace

Object make_library_function(Binding *binding) { return take(Function(binding).release().ptr()); }

Binding *library_bindings_of(Handle function) {
    const Record *record = record_of(function.ptr());
    return record && is_generated(*record) ? binding_in(*record) : nullptr;
}

bool is_library_function(Handle function) { return PyCFunction_Check(py::detail::get_function(function.ptr()).ptr()); }

BINDLINE_END()
