// The interface that the example wheel binds.
#pragma once
#include <map>
#include <string>

/// How often each word occurs in the text.
std::map<std::string, int> count_words(const std::string &text);

struct Summary {
    int words = 0;
    int distinct = 0;
};

namespace text {
Summary summarize(const std::string &text);
}
