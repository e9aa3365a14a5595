// The library that the example wheel binds.
#include "tally.hpp"

#include <sstream>

std::map<std::string, int> count_words(const std::string &text) {
    std::map<std::string, int> counts;
    std::istringstream words(text);
    for (std::string word; words >> word;) ++counts[word];
    return counts;
}

Summary text::summarize(const std::string &text) {
    Summary summary;
    for (const auto &[word, count] : count_words(text)) summary.words += count, ++summary.distinct;
    return summary;
}
