// What a running search hears from other threads, and how it reports designs.
#pragma once

#include <atomic>
#include <chrono>
#include <functional>
#include <utility>

#include "core/model.hpp"

namespace taktline {

class Control {
public:
    using Clock = std::chrono::steady_clock;

    Control(double seconds, std::function<void(Design)> on_design)
        : started_(Clock::now()), seconds_(seconds), on_design_(std::move(on_design)) {}

    // For a search within another, which ends with it.
    Control(const Control& outer, std::function<void(Design)> on_design) : Control(0, std::move(on_design)) {
        outer_ = &outer;
    }

    // Only designs priced below the cutoff are wanted.
    Amount cutoff() const { return cutoff_.load(std::memory_order_relaxed); }
    void lower_cutoff(Amount price) {
        for (Amount old = cutoff(); price < old && !cutoff_.compare_exchange_weak(old, price);) {
        }
    }

    void stop() { stopped_ = true; }
    bool interrupted() const {
        if (outer_) return outer_->interrupted();
        return stopped_ || std::chrono::duration<double>(Clock::now() - started_).count() >= seconds_;
    }

    void report(const Model& model, Design design, Amount price) {
        if (model.reversed) {
            std::reverse(design.begin(), design.end());
            for (auto& station : design) std::reverse(station.begin(), station.end());
        }
        lower_cutoff(price);
        on_design_(std::move(design));
    }

private:
    Clock::time_point started_;
    double seconds_;
    const Control* outer_ = nullptr;
    std::function<void(Design)> on_design_;
    std::atomic<Amount> cutoff_{unlimited};
    std::atomic<bool> stopped_{false};
};

}  // namespace taktline
