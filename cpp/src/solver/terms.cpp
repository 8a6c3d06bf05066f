#include "solver/terms.hpp"

#include <map>
#include <tuple>

#include "base/message.hpp"

namespace screenwave::detail {
namespace {

using WaveKey = std::tuple<bool, double, double>;

WaveKey key_of(const Wave& wave) {
    if (const auto* plane = std::get_if<PlaneWave>(&wave)) {
        return {true, plane->direction().x, plane->direction().y};
    }
    const Point position = std::get<LineSource>(wave).position();
    return {false, position.x, position.y};
}

}  // namespace

Terms distinct_terms(const Superposition& wave) {
    if (wave.terms().size() == 1) {
        return wave.terms();
    }
    Terms terms;
    std::map<WaveKey, std::size_t> indices;
    for (const Superposition::Term& term : wave.terms()) {
        if (const auto [entry, is_new] = indices.emplace(key_of(term.wave), terms.size()); is_new) {
            terms.push_back(term);
        } else {
            terms[entry->second].weight += term.weight;
        }
    }
    std::erase_if(terms, [](const Superposition::Term& term) { return term.weight == 0.0; });
    if (terms.empty()) {
        terms.push_back({.weight = 0.0, .wave = wave.terms().front().wave});
    }
    return Superposition(terms).terms();  // a sum of weights may have overflowed
}

void refuse_sum(const char* name) {
    refuse(name, " belongs to one wave alone, and this solution is for a superposition; ",
           "solve its waves one by one");
}

}  // namespace screenwave::detail
