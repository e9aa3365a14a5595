// Runs python/fields.py, and gives it what it needs of the ties.
#include "bindline/classes/live-values.hpp"
#include "bindline/core/natives.hpp"
#include "bindline/core/shared.hpp"

BINDLINE_BEGIN(classes)

namespace {

void link_copy(Handle wrapper, Object link) {
    if (owns_its_object(wrapper) && !is_shared_with_cxx(wrapper)) set_link(ties_of(wrapper), std::move(link));
}

Object link_of(Handle wrapper) {
    const Ties *ties = find_ties(wrapper);
    return ties && ties->link ? ties->link : none();
}

void refresh_copy(Handle wrapper, Handle source) {
    if (!type_of(wrapper).is(type_of(source)) || !storage_of(wrapper).start) return;
    // A view on what the object has allocated would dangle.
    if (traits_of(wrapper).reassign && !ties_of(wrapper).has_far_views) reassign_from(wrapper, source);
}

Handle field_globals() {
    static Handle globals;
    if (globals) return globals;
    const Handle made = run_python("bindline.fields",
#include "bindline/python/fields.inc"
    );
    const Object functions = dict_of({
        {"link", native([](Handle wrapper, Object link) { link_copy(wrapper, std::move(link)); })},
        {"link_of", native([](Handle wrapper) { return link_of(wrapper); })},
        {"reassign", native([](Handle wrapper, Handle source) { refresh_copy(wrapper, source); })},
    });
    made.set_item(text_of("native"), simple_namespace(functions));
    globals = made;
    return globals;
}

} // namespace

Accessors made_live(Accessors plain, Live live, Handle read_item, Handle change_item) {
    if (live == Live::no) return plain;
    const Object made =
        field_globals().item("Accessors")(plain.get, plain.set, read_item, change_item, live == Live::deep);
    return {made.attr("get"), plain.set.is_none() ? none() : made.attr("set")};
}

BINDLINE_END()
