// Compares lengths with counts.
#include "bindline/values/lengths.hpp"

BINDLINE_BEGIN(values)

Needed product(std::initializer_list<Needed> factors) {
    constexpr unsigned long long too_many = std::numeric_limits<unsigned long long>::max() - 1;
    unsigned long long all = 1;
    for (const Needed each : factors)
        all = each.count != 0 && all > too_many / each.count ? too_many : all * each.count;
    return all;
}

void require_length(std::size_t held, Needed wanted, const char *name) {
    if (wanted.count <= held) return;
    raise_error(PyExc_ValueError, "%s is too short: it holds %zu, and %llu are needed", name, held, wanted.count);
}

BINDLINE_END()
