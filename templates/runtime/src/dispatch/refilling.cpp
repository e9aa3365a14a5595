// The step that refills an argument after a call.
#include "bindline/dispatch/refilling.hpp"
#include "bindline/dispatch/bindings.hpp"

BINDLINE_BEGIN(dispatch)

namespace {

class Refilling final : public CallStep {
public:
    Refilling(std::size_t own_position, std::ptrdiff_t own_item, Refill own_refill)
        : position(own_position), item(own_item), refill(own_refill) {}

    void finish(const Frame &frame, Handle result) const override {
        const Handle given = frame.call->args[position];
        if (!result || !refill.applies(given)) return;
        const Object content = item < 0 ? share(result) : steal(PySequence_GetItem(result.ptr(), item));
        refill.fill(given, content, binding_of(*frame.call).parameters[position].name);
    }

private:
    std::size_t position;
    std::ptrdiff_t item;
    Refill refill;
};

} // namespace

Extra refilling(std::size_t given, std::ptrdiff_t item, Refill refill) {
    return extra(
        [given, item, refill](Binding &binding) { binding.steps.emplace_back(new Refilling(given, item, refill)); });
}

BINDLINE_END()
