// A search that runs in passes of growing effort.
#pragma once

#include <cstddef>
#include <cstdint>

#include "core/control.hpp"

namespace taktline {

struct Outcome {
    Amount bound = 0;        // no design is priced below both this and the cutoff
    std::uint64_t work = 0;  // in steps of a few nanoseconds; unlike time, the same in every run
    bool out_of_memory = false;
    bool is_in_doubt =
        false;  // a design below the cutoff may have been lost to a rule that a careful search leaves out
};

class Engine {
public:
    virtual ~Engine() = default;

    // A pass takes time in proportion to `width`, and is a proof once that is large enough.
    virtual Outcome run(std::size_t width, std::size_t memory_bytes, Control& control) = 0;
};

}  // namespace taktline
