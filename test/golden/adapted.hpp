// Parameters and results that Python has in another form.
#pragma once
#include <string>
#include <vector>

struct Session;
int open_session(const char *name, Session **session);
double total(const double *values, int count);
void append(std::vector<int> &items, const std::string &label = std::string("item"));
void each_line(void (*on_line)(const char *text, unsigned long length));
