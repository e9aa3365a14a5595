// Keeps those attributes as a step of their binding.
#include "bindline/callbacks/attributes.hpp"
#include "bindline/core/shared.hpp"

BINDLINE_BEGIN(callbacks)

namespace {

Object suits_function() {
    static Handle globals;
    if (!globals) {
        globals = run_python("bindline.callables",
#include "bindline/python/callables.inc"
        );
    }
    return globals.item("suits");
}

struct CallbackParameter {
    TextLengths lengths;
    // Null unless a later overload takes a callback here too.
    const char *rivals = nullptr;
};

struct CallbackParameters final : CallStep {
    // By position.
    std::vector<CallbackParameter> all;

    bool admits(const Call &call) const override {
        for (std::size_t at = 0; at < all.size(); ++at) {
            if (all[at].rivals && !to_cxx<bool>(suits_function()(Handle(call.args[at]), all[at].rivals))) return false;
        }
        return true;
    }
};

CallbackParameter &callback_parameter(Binding &binding, std::size_t position) {
    std::vector<CallbackParameter> &all = step_of<CallbackParameters>(binding).all;
    all.resize(binding.target.count);
    return all[position];
}

} // namespace

Extra text_length_at(std::size_t callback, TextLength pair) {
    return extra([callback, pair](Binding &binding) { callback_parameter(binding, callback).lengths.push_back(pair); });
}

Extra callable_at(std::size_t position, const char *lists) {
    return extra([position, lists](Binding &binding) { callback_parameter(binding, position).rivals = lists; });
}

TextLengths loading_text_lengths() {
    const Frame *frame = loading_frame();
    const auto *own = frame && frame->call ? find_step<CallbackParameters>(binding_of(*frame->call)) : nullptr;
    return own ? own->all[frame->loading].lengths : TextLengths();
}

BINDLINE_END()
