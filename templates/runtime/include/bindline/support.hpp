// All of the runtime that any generated source may use. It holds nothing of the bound library or of the binding
// library, so it can be precompiled once.
#pragma once

#include "bindline/dispatch/costs.hpp"
#include "bindline/callbacks/formatting.hpp"
#include "bindline/callbacks/overrides.hpp"
#include "bindline/callbacks/std-functions.hpp"
#include "bindline/classes/array-fields.hpp"
#include "bindline/classes/boxes.hpp"
#include "bindline/classes/conversions.hpp"
#include "bindline/classes/copying.hpp"
#include "bindline/classes/exceptions.hpp"
#include "bindline/classes/forwarding.hpp"
#include "bindline/classes/iterators.hpp"
#include "bindline/classes/numeric.hpp"
#include "bindline/classes/protocols.hpp"
#include "bindline/dispatch/last-resorts.hpp"
#include "bindline/io/files.hpp"
#include "bindline/io/streams.hpp"
#include "bindline/io/variadics.hpp"
#include "bindline/lifetime/deleting.hpp"
#include "bindline/lifetime/effects.hpp"
#include "bindline/lifetime/lent-containers.hpp"
#include "bindline/memory/arrays.hpp"
#include "bindline/memory/c-helpers.hpp"
#include "bindline/memory/indexing.hpp"
#include "bindline/memory/pointer-class.hpp"
#include "bindline/scope.hpp"
#include "bindline/values/enums.hpp"
#include "bindline/values/numbers.hpp"
#include "bindline/values/outputs.hpp"

#include <cmath>
#include <limits>
