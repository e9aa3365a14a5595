// The Python iterator, and the count of writes that it goes by.
#include "bindline/classes/iteration.hpp"
#include "bindline/core/natives.hpp"
#include "bindline/core/shared.hpp"
#include "bindline/dispatch/calls.hpp"
#include "bindline/dispatch/functions.hpp"
#include "bindline/lifetime/bound-classes.hpp"

BINDLINE_BEGIN(classes)

namespace {

// Its subjects are the running iterations.
struct ChangeCounter final : CallWatcher {
    void finish(const Call &call, Handle) override {
        for (const std::size_t at : call.callee.written) {
            if (Ties *ties = find_ties(call.args[at])) ++ties->changes;
        }
    }
};
Shared<ChangeCounter> change_counter("iterations", Sharing::same_library);

struct PythonIterator {
    explicit PythonIterator(std::unique_ptr<Iteration> own) : iteration(std::move(own)) {}
    PythonIterator(const PythonIterator &) = delete;
    // A wrapper may destroy its object without the GIL.
    ~PythonIterator() {
        const Gil gil;
        if (gil) iteration.reset();
        else static_cast<void>(iteration.release());
    }

    std::unique_ptr<Iteration> iteration;
};

void define_iterator_class() {
    const Handle cls = define_class<PythonIterator, void>(steal(PyModule_New("bindline")).release(), "iterator",
                                                          runtime_digest, module_local);
    method(cls, "__iter__", [](Object self) { return self; });
    add_function(cls, "__next__", target(+[](PythonIterator &self) { return self.iteration->next(); }), {},
                 Role::method);
}

} // namespace

Iteration::Iteration(Object wrapper)
    : owner(std::move(wrapper)), address(address_of(owner)), changes(changes_now()), calls(calls_so_far()) {
    change_counter->add_subject();
}

Iteration::~Iteration() { change_counter->drop_subject(); }

std::size_t Iteration::changes_now() const {
    const Handle root = root_of(owner);
    return ties_of(owner).changes + (is_wrapper(root) ? ties_of(root).changes : 0);
}

bool Iteration::may_have_changed() { return std::exchange(changes, changes_now()) != changes_now(); }

Object Iteration::next() {
    // The call to `__next__` is one of the calls.
    const bool have_others_run = std::exchange(calls, calls_so_far()) + 1 != calls_so_far();
    if (!ended && have_others_run && (address_of(owner) != address || !is_intact())) {
        ended = true;
        raise_error(PyExc_RuntimeError, "the container changed during iteration");
    }
    Object element = ended ? Object() : advance();
    ended = !element;
    if (ended) raise_error(PyExc_StopIteration, "%s", "");
    return element;
}

Object python_iterator(Iteration *iteration) {
    std::unique_ptr<Iteration> made(iteration);
    if (!cached_bound<PythonIterator>) define_iterator_class();
    return steal(Caster<PythonIterator>::own(new PythonIterator(std::move(made))));
}

BINDLINE_END()
