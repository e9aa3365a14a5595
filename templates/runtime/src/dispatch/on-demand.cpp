// Runs python/templates.py, and passes the calls that miss to `bindline.load`.
#include "bindline/dispatch/on-demand.hpp"
#include "bindline/core/natives.hpp"
#include "bindline/core/shared.hpp"
#include "bindline/dispatch/refilling.hpp"
#include "bindline/dispatch/template-hints.hpp"

BINDLINE_BEGIN(dispatch)

namespace {

// It is given the function's scope and name, the arguments, the keywords, and a function that explains the mismatch.
Handle on_miss;

Handle template_code() {
    return run_python("bindline.templates",
#include "bindline/python/templates.inc"
    );
}

Object speller() {
    return native([](Handle given) { return type_for_template(given); });
}

Handle standard_code() {
    return run_python("bindline.standard",
#include "bindline/python/standard.inc"
    );
}

void add_containers(Handle std, Handle spell) { standard_code().item("add_containers")(std, template_code(), spell); }

bool is_container(Handle given) { return has_attribute(type_of(given), "_bindline_refill"); }
void refill_container(Handle given, Handle content, const char *) { given.attr("_bindline_refill")(content); }

bool is_plain_list(Handle given) { return PyList_CheckExact(given.ptr()); }
void refill_list(Handle given, Handle content, const char *) {
    if (PyList_SetSlice(given.ptr(), 0, PY_SSIZE_T_MAX, content.ptr()) != 0) throw_python_error();
}

} // namespace

Extra refills(std::size_t given, std::ptrdiff_t item) {
    return refilling(given, item, {is_container, refill_container});
}

Extra refills_list(std::size_t given, std::ptrdiff_t item) {
    return refilling(given, item, {is_plain_list, refill_list});
}

void define_containers(Handle std) { add_containers(std, speller()); }

void define_container_alias(Handle scope, const char *name, std::initializer_list<const char *> parts) {
    const List texts;
    for (const char *each : parts) texts.append(text_of(each));
    define(scope, name, call_with_keywords(standard_code().item("container_class"), Tuple(texts), Handle()));
}

void add_subscript(Handle scope, const Subscript &subscript, Handle instance) {
    const Object made = template_code().item("template_in")(scope, subscript.name, subscript.cxx,
                                                            truth(subscript.is_method), speller());
    made.attr("instances").set_item(text_of(subscript.arguments), instance);
}

PyObject *call_on_demand(const Binding &first, const Arguments &given, const std::function<std::string()> &explain) {
    // An implicit conversion calls a constructor only to see whether that fits, and must not start a compiler.
    if (!on_miss || !first.scope || first.attribute || loading_frame()) return nullptr;
    const Object keywords = given.keywords_as_dict();
    // The handler's traceback may keep this function for longer than the call lasts.
    const auto current = std::make_shared<const std::function<std::string()> *>(&explain);
    const Object explanation = native([weak = std::weak_ptr(current)] {
        const auto own = weak.lock();
        return own ? (**own)() : std::string();
    });
    Object result = on_miss(first.scope, first.name, given.from(0), keywords, explanation);
    return result.is(Py_NotImplemented) ? nullptr : result.release().ptr();
}

void offer_to_templates(Handle module) {
    define(module, "_bindline_cxx_type", speller());
    define(module, "_bindline_containers", native([](Handle std, Handle spell) { add_containers(std, spell); }));
    define(module, "_bindline_on_miss", native([](Handle handler) {
               on_miss = handler.inc_ref();
               return share(template_code());
           }));
}

BINDLINE_END()
