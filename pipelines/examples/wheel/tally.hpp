// The interface that the example wheel binds.
#pragma once
#include <map>
#include <string>

/// How often each word occurs in the text.
std::map<std::string, int> count_words(const std::string &text);
