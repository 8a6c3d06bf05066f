// Evaluating some of a block's points, and giving NaN at the rest.
#pragma once

#include <algorithm>
#include <array>
#include <span>
#include <vector>

#include "solver/state.hpp"

namespace screenwave::detail {

inline bool is_finite_point(Point point) {
    return std::isfinite(point.x) && std::isfinite(point.y);
}

class ChosenPoints {
  public:
    template <class Chosen>
    ChosenPoints(std::span<const double> x, std::span<const double> y, const Chosen& chosen) {
        for (std::size_t n = 0; n < x.size(); ++n) {
            if (chosen(Point{.x = x[n], .y = y[n]})) {
                indices_[size_] = n;
                x_[size_] = x[n];
                y_[size_++] = y[n];
            }
        }
    }

    [[nodiscard]] bool empty() const { return size_ == 0; }
    [[nodiscard]] std::span<const double> x() const { return {x_.data(), size_}; }
    [[nodiscard]] std::span<const double> y() const { return {y_.data(), size_}; }

    /// Puts a value for each chosen point in its place among them all. Both may be empty.
    void spread(std::span<const Complex> values, std::span<Complex> out) const {
        spread(values, out, not_a_number);
    }
    void spread(std::span<const double> values, std::span<double> out) const {
        spread(values, out, not_a_number.real());
    }
    template <class Value>
    void spread(std::span<const Value> values, std::span<Value> out, Value missing) const {
        if (values.size() < out.size()) {
            std::ranges::fill(out, missing);
        }
        place(values, out);
    }
    /// The same, but it leaves the other points as they are.
    template <class Value>
    void place(std::span<const Value> values, std::span<Value> out) const {
        for (std::size_t n = 0; n < values.size(); ++n) {
            out[indices_[n]] = values[n];
        }
    }
    /// The reverse, for a block that holds the method's field at all the points.
    void pick(const FieldBlock& all, FieldBlock& chosen) const {
        chosen.is_scattered = true;
        for (const auto part : {&FieldBlock::u, &FieldBlock::du_dx, &FieldBlock::du_dy}) {
            for (std::size_t n = 0; n < (chosen.*part).size(); ++n) {
                (chosen.*part)[n] = (all.*part)[indices_[n]];
            }
        }
    }

  private:
    std::size_t size_ = 0;
    std::array<std::size_t, block_size> indices_;
    std::array<double, block_size> x_;
    std::array<double, block_size> y_;
};

/// Room for a field and its gradient.
class BlockValues {
  public:
    FieldBlock block(std::span<const double> x, std::span<const double> y, bool gradient,
                     std::size_t points_in_all = 0) {
        const std::size_t slopes = gradient ? x.size() : 0;
        return {.x = x,
                .y = y,
                .u = {values_[0].data(), x.size()},
                .du_dx = {values_[1].data(), slopes},
                .du_dy = {values_[2].data(), slopes},
                .points_in_all = points_in_all};
    }

  private:
    std::array<std::array<Complex, block_size>, 3> values_;
};

/// The same for any number of points.
class ManyValues {
  public:
    FieldBlock block(std::span<const double> x, std::span<const double> y, bool gradient) {
        values_[0].resize(x.size());
        values_[1].resize(gradient ? x.size() : 0);
        values_[2].resize(gradient ? x.size() : 0);
        return {.x = x, .y = y, .u = values_[0], .du_dx = values_[1], .du_dy = values_[2]};
    }

  private:
    std::array<std::vector<Complex>, 3> values_;
};

}  // namespace screenwave::detail
