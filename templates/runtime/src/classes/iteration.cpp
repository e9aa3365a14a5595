// The Python iterator.
#include "bindline/classes/iteration.hpp"
#include "bindline/core/natives.hpp"
#include "bindline/core/shared.hpp"
#include "bindline/core/threads.hpp"
#include "bindline/dispatch/functions.hpp"
#include "bindline/lifetime/bound-classes.hpp"

BINDLINE_BEGIN(classes)

namespace {

using PythonIterator = EndsWithGil<Iteration>;

void define_iterator_class() {
    const Handle cls = define_class<PythonIterator, void>(steal(PyModule_New("bindline")).release(), "iterator",
                                                          runtime_digest, module_local);
    method(cls, "__iter__", [](Object self) { return self; });
    add_function(cls, "__next__", target(+[](PythonIterator &self) { return self.held->next(); }), {}, Role::method);
}

} // namespace

Iteration::Iteration(Object wrapper) : owner(std::move(wrapper)), calls(all_threads->calls_started) {}
Iteration::~Iteration() = default;

Object Iteration::next() {
    // The call to `__next__` is one of the calls.
    const bool have_others_run = std::exchange(calls, all_threads->calls_started) + 1 != all_threads->calls_started;
    if (!ended && have_others_run && (!owner.is_in_place() || !is_intact())) {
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
