#include "galerkin/mesh.hpp"

#include <algorithm>
#include <cmath>

namespace screenwave::SCREENWAVE_ISA::galerkin {

Mesh::Mesh(const Galerkin& settings) {
    // Keeps a quotient that is a whole number from being rounded to just below it.
    constexpr double floor_slack = 1e-9;
    const int degree = settings.degree;
    const int count = settings.layers.value_or(2 * (degree + 1));
    for (int layer = 1; layer <= count; ++layer) {
        const double drop = settings.alpha * (count + 1 - layer) * degree / count;
        const int lowered = layer == count ? degree : degree - static_cast<int>(drop + floor_slack);
        layers_.push_back({.end = std::pow(settings.grading, count - layer),
                           .terms = static_cast<std::size_t>(lowered) + 1});
    }
}

Mesh Mesh::merged(const Mesh& other) const {
    // Points that differ by rounding alone, such as 0.1^2 and 0.01, are one point.
    constexpr double same_point = 1 + 1e-15;
    Mesh both;
    auto ours = layers_.begin();
    auto theirs = other.layers_.begin();
    while (ours != layers_.end() && theirs != other.layers_.end()) {
        const double end = std::min(ours->end, theirs->end);
        both.layers_.push_back({.end = end, .terms = std::max(ours->terms, theirs->terms)});
        ours += ours->end <= end * same_point ? 1 : 0;
        theirs += theirs->end <= end * same_point ? 1 : 0;
    }
    return both;
}

Mesh Mesh::refined(double longest) const {
    // At this ratio each further degree takes four fifths off an element's share of the error.
    constexpr double ratio = 0.15;
    // The share of the element at the edge goes as its width, once that is below a wavelength.
    constexpr double shrinkage = 2e-3;
    const double innermost = shrinkage * std::min(layers_.front().end, 1 / longest);
    Mesh finer;
    for (std::size_t index = layers_.size(); index-- > 0;) {
        const double start = index == 0 ? innermost * ratio : layers_[index - 1].end;
        const double end = layers_[index].end;
        const auto parts = static_cast<int>(std::log(start / end) / std::log(ratio) + 0.9);
        const std::size_t terms = layers_[index].terms + refinement_degrees;
        finer.layers_.push_back({.end = end, .terms = terms});
        for (int part = 1; part < parts; ++part) {
            finer.layers_.push_back(
                {.end = end * std::pow(start / end, 1.0 * part / parts), .terms = terms});
        }
    }
    std::reverse(finer.layers_.begin(), finer.layers_.end());
    return finer;
}

std::vector<Element> Mesh::elements(double length) const {
    std::vector<Element> scaled;
    scaled.reserve(layers_.size());
    Element element{};
    for (const Layer& layer : layers_) {
        element = {.start = element.end,
                   .end = layer.end * length,
                   .terms = layer.terms,
                   .first = element.first + element.terms};
        scaled.push_back(element);
    }
    return scaled;
}

std::size_t Mesh::unknowns() const {
    std::size_t count = 0;
    for (const Layer& layer : layers_) {
        count += layer.terms;
    }
    return count;
}

double Mesh::smallest_width() const {
    double smallest = 1.0;
    for (const Element& element : elements(1.0)) {
        smallest = std::min(smallest, element.width());
    }
    return smallest;
}

}  // namespace screenwave::SCREENWAVE_ISA::galerkin
