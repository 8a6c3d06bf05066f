// The largest of many errors, for tests that sweep a range.
#pragma once

#include <cmath>

class Worst {
  public:
    /// Unlike std::max, this keeps a NaN.
    void add(long double error) {
        if (std::isnan(error) || error > value_) {
            value_ = static_cast<double>(error);
        }
    }
    [[nodiscard]] double value() const { return value_; }

  private:
    double value_ = 0.0;
};
