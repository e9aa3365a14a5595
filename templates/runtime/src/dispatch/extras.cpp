// Makes a binding from its target and its attributes.
#include "bindline/dispatch/extras.hpp"

BINDLINE_BEGIN(dispatch)

CallStep::~CallStep() = default;
bool CallStep::admits(const Call &) const { return true; }
void CallStep::enter(const Call &) const {}
void CallStep::finish(const Frame &, Handle) const {}

Extra::Change::~Change() = default;

Extra::Extra(const char *doc) : Extra(extra([doc](Binding &binding) { binding.doc = doc; })) {}
Extra::Extra(Policy policy) : Extra(extra([policy](Binding &binding) { binding.policy = policy; })) {}

Extra Extra::strict() const {
    return extra([keyword = *this](Binding &binding) {
        if (binding.next_named < most_positions) binding.convertible &= ~(Positions(1) << binding.next_named);
        keyword.use_on(binding);
    });
}

Extra Extra::reluctant() const {
    return extra([keyword = strict()](Binding &binding) {
        if (binding.next_named < most_positions) binding.reluctant |= Positions(1) << binding.next_named;
        keyword.use_on(binding);
    });
}

Extra Extra::zero_or_one() const {
    return extra([keyword = reluctant()](Binding &binding) {
        if (binding.next_named < most_positions) binding.zero_or_one |= Positions(1) << binding.next_named;
        keyword.use_on(binding);
    });
}

void Extra::use_on(Binding &binding) const { std::unique_ptr<const Change>(change)->apply(binding); }

Extra arg(const char *name) { return arg_with_default(name, Object()); }

Extra arg_with_default(const char *name, Object value) {
    return extra([name, fallback = value.release().ptr()](Binding &binding) {
        Parameter &parameter = binding.parameters[binding.next_named++];
        parameter.name = name;
        parameter.fallback = fallback;
    });
}

Extra takes_at(std::size_t position, const char *words) {
    return extra([position, words](Binding &binding) { binding.parameters[position].takes = words; });
}

Extra writes_to(GivenPositions written) {
    return extra([own = PositionList(written)](Binding &binding) { binding.written = own; });
}

Extra is_operator() {
    return extra([](Binding &binding) { binding.is_operator = true; });
}

Extra leaves_copies() {
    return extra([](Binding &binding) { binding.leaves_copies = true; });
}

Extra further_form() {
    return extra([](Binding &binding) { binding.is_further_form = true; });
}

Extra implicit_copy() {
    return extra([](Binding &binding) { binding.is_implicit_copy = true; });
}

Extra gives_own_iterator() {
    return extra([](Binding &binding) { binding.gives_own_iterator = true; });
}

Extra keeps_iterators() {
    return extra([](Binding &binding) { binding.keeps_iterators = true; });
}

Extra releases_gil() {
    return extra([](Binding &binding) {
        binding.gil = GilUse::released;
        binding.prepares = true;
    });
}

Extra keeps_gil() {
    return extra([](Binding &binding) { binding.gil = GilUse::kept; });
}

Extra synchronizes() {
    return extra([](Binding &binding) {
        binding.gil = GilUse::synchronized;
        binding.prepares = true;
    });
}

Extra on_field() {
    return extra([](Binding &binding) { binding.is_on_field = true; });
}

Extra catches_inside() {
    return extra([](Binding &binding) { binding.catching = Catching::inside; });
}

Extra catches_nothing() {
    return extra([](Binding &binding) { binding.catching = Catching::nowhere; });
}

Target with_function(const Target &prototype, const void *function, std::size_t size) {
    Target made = prototype;
    std::memcpy(static_cast<void *>(made.function.words), function, size);
    return made;
}

Binding *new_binding(const Target &target, Extras extras, Handle scope, const char *name, Role role) {
    auto *binding = new Binding(target);
    binding->role = role;
    binding->name = name;
    if (target.writes_self) binding->written = {0};
    binding->scope = scope;
    binding->parameters = std::vector<Parameter>(target.count);
    binding->next_named = first_own_parameter(*binding);
    for (const Extra &each : extras) each.use_on(*binding);
    return binding;
}

BINDLINE_END()
