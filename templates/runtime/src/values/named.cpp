// The error for a string that stands for nothing.
#include "bindline/values/named.hpp"

BINDLINE_BEGIN(values)

void refuse_string(const std::string &given, const std::vector<const char *> &choices, const char *name) {
    std::string list;
    for (const char *each : choices) list.append(list.empty() ? "'" : ", '").append(each).append("'");
    raise_error(PyExc_ValueError, "%s must be one of %s, and not '%s'", name, list.c_str(), given.c_str());
}

BINDLINE_END()
