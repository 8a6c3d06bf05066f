// Near a panel, G is split into its singular parts and a smooth rest:
//
//     G = -(J0 / 2 pi) log r + smooth,
//     grad G = (x, y) ((J1 / 2 pi r) log r - 1 / (2 pi r^2) + smooth).
//
// The logarithm and (x, y) / r^2 are replaced by their Legendre series along the panel, whose
// coefficients are Legendre functions Q of the target's complex position.
#include "panels/kernel.hpp"

#include <numbers>

#include "base/parallel.hpp"
#include "panels/graded_rule.hpp"
#include "panels/law.hpp"
#include "quadrature/gauss_legendre.hpp"
#include "special/hankel_pack.hpp"

namespace screenwave::SCREENWAVE_ISA::panels {
namespace {

using simd::ComplexPack;
using simd::Mask;
using simd::Pack;

constexpr double over_two_pi = std::numbers::inv_pi / 2;

template <bool Both>
SCREENWAVE_INLINE special::Envelopes hankel_values(Pack r) {
    if (simd::all(r < detail::hankel_tables::split)) {
        return special::hankel_by_logarithm<Both>(r);
    }
    const auto [order0, order1] = special::hankel_envelopes<Both>(r);
    const ComplexPack phase = simd::cis(r);
    return {order0 * phase, Both ? order1 * phase : ComplexPack{}};
}

template <bool Derivatives>
SCREENWAVE_INLINE void set_free_terms(Terms& out, Pack x, Pack y) {
    const Pack square = x * x + y * y;
    const Pack inverse = simd::inverse_sqrt(square);
    const auto [h0, h1] = hankel_values<Derivatives>(square * inverse);
    out.value = 0.25 * times_i(h0);
    if constexpr (Derivatives) {
        const ComplexPack slope = (-0.25 * inverse) * times_i(h1);
        out.along = x * slope;
        out.across = y * slope;
    }
}

/// Vectors from the source, one for each of a row of numbers: (start + step number, across).
struct VectorRow {
    Pack start;
    Pack step;
    const double* numbers;
    Pack across;
};

template <bool Derivatives>
void set_free_row(const VectorRow& row, std::span<Terms> out) {
    for (std::size_t n = 0; n < out.size(); ++n) {
        set_free_terms<Derivatives>(out[n], row.start + row.step * row.numbers[n], row.across);
    }
}

void set_row(const Kernel& kernel, const VectorRow& row, const Panel& frame, bool derivatives,
             std::span<Terms> out) {
    if (!kernel.ground) {
        derivatives ? set_free_row<true>(row, out) : set_free_row<false>(row, out);
        return;
    }
    for (std::size_t n = 0; n < out.size(); ++n) {
        out[n] = kernel.at(row.start + row.step * row.numbers[n], row.across, frame.direction,
                           frame.normal, derivatives);
    }
}

/// J0 and J1 / r, and as the imaginary parts what is left of Y0 and Y1 / r without their singular
/// terms.
template <bool Both>
special::Envelopes smooth_parts(Pack square) {
    namespace tables = detail::hankel_tables;
    constexpr double split = tables::split * tables::split;
    const Mask small = square < split;
    special::Envelopes parts{};
    if (!simd::all(small)) {
        const Pack r = simd::sqrt(simd::max(square, simd::broadcast(split)));
        const Pack inverse = simd::reciprocal(r);
        const Pack logarithm = 4 * over_two_pi * simd::log(r);
        const auto [h0, h1] = hankel_values<Both>(r);
        parts.order0 = {h0.re, h0.im - logarithm * h0.re};
        if constexpr (Both) {
            parts.order1 =
                inverse * ComplexPack{h1.re, h1.im - logarithm * h1.re + 4 * over_two_pi * inverse};
        }
    }
    if (simd::any(small)) {
        const Pack t = simd::min(square, simd::broadcast(split)) * (2 / split) - 1.0;
        using simd::polynomial;
        parts.order0 =
            select(small, {polynomial(tables::j0, t), polynomial(tables::y0, t)}, parts.order0);
        if constexpr (Both) {
            parts.order1 =
                select(small, {polynomial(tables::j1, t), polynomial(tables::y1, t)}, parts.order1);
        }
    }
    return parts;
}

/// (n + 1/2) P[n] at each Gauss node, with a column for each node.
const algebra::RealMatrix& synthesis(std::size_t nodes) {
    // Never destroyed: another thread may still be working when the process exits.
    static const auto& tables =
        *new std::array<detail::Lazy<algebra::RealMatrix>, rule_sizes.size()>;
    return tables.at(rule_index(static_cast<double>(nodes))).get([&] {
        algebra::RealMatrix table(nodes + 1, nodes);
        for (std::size_t node = 0; node < nodes; ++node) {
            legendre_values(detail::gauss_legendre(nodes).nodes[node], nodes, table.column(node));
            for (std::size_t n = 0; n < nodes; ++n) {
                table(n, node) *= static_cast<double>(n) + 0.5;
            }
        }
        return table;
    });
}

constexpr std::size_t longest_recurrence = 5 * detail::most_gauss_nodes;
constexpr auto reciprocals = [] {
    std::array<double, longest_recurrence + 2> values{};
    for (std::size_t n = 1; n < values.size(); ++n) {
        values[n] = 1.0 / static_cast<double>(n);
    }
    return values;
}();

/// Q[1] ... Q[count] from Q[0]. The recurrence upwards multiplies errors by exp(n eta), so where
/// that is large it is run downwards, from far enough up to forget how it began.
void legendre_functions(ComplexPack z, Pack ellipse, std::size_t count, ComplexPack* q) {
    const Mask down = ellipse > std::cosh(4.6 / static_cast<double>(count));
    if (simd::any(down)) {
        const Pack slowest = down ? ellipse : simd::broadcast(unbounded);
        const double extra = 18 / std::acosh(-simd::largest(-slowest));
        // The other lanes get a point that does no harm.
        const ComplexPack w = select(down, z, simd::broadcast(Complex(1.0)));
        ComplexPack above{};
        ComplexPack current = simd::broadcast(Complex(1e-140));
        for (std::size_t n =
                 std::min(count + 1 + static_cast<std::size_t>(extra), longest_recurrence);
             n > 0; --n) {
            if (n <= count) {
                q[n] = current;
            }
            const ComplexPack below =
                (2 + reciprocals[n]) * (w * current) - (1 + reciprocals[n]) * above;
            above = current;
            current = below;
        }
        const ComplexPack scale = q[0] / current;
        for (std::size_t n = 1; n <= count; ++n) {
            q[n] = scale * q[n];
        }
    }
    if (!simd::all(down)) {
        const ComplexPack w = select(down, ComplexPack{}, z);
        ComplexPack below = q[0];
        ComplexPack current = w * q[0] + -1.0;
        for (std::size_t n = 1; n <= count; ++n) {
            q[n] = select(down, q[n], current);
            const ComplexPack above =
                (2 - reciprocals[n + 1]) * (w * current) - (1 - reciprocals[n + 1]) * below;
            below = current;
            current = above;
        }
    }
}

/// log r and 1 / (x + iy), or their coefficients.
struct Singular {
    Pack logarithm;
    ComplexPack inverse;
};

/// The integrals of P[n] times those, over -1 < t < 1.
void singular_moments(const Targets& targets, double half, std::size_t count, Singular* moments) {
    const auto logarithm = [](ComplexPack w) {
        return ComplexPack{0.5 * simd::log(norm(w)), simd::atan2(w.im, w.re)};
    };
    const ComplexPack start{targets.from_start / half, targets.across / half};
    const ComplexPack end{targets.from_end / half, start.im};
    const ComplexPack log_start = logarithm(start);
    const ComplexPack log_end = logarithm(end);
    std::array<ComplexPack, detail::most_gauss_nodes + 1> q;
    q[0] = 0.5 * (log_start - log_end);
    legendre_functions(0.5 * (start + end), targets.ellipse(2 * half), count, q.data());
    moments[0] = {.logarithm = (start * log_start - end * log_end).re + 2 * (std::log(half) - 1),
                  .inverse = (2 / half) * q[0]};
    for (std::size_t n = 1; n < count; ++n) {
        moments[n] = {.logarithm = 2 * reciprocals[2 * n + 1] * (q[n + 1].re - q[n - 1].re),
                      .inverse = (2 / half) * q[n]};
    }
    moments[count] = Singular{};
}

template <bool Derivatives>
void set_near_terms(const Panel& panel, const Targets& targets, Mask near, std::span<Terms> out) {
    const std::size_t count = out.size();
    const double half = panel.length / 2;
    const Targets harmless{.from_start = near ? targets.from_start : simd::broadcast(half),
                           .from_end = near ? targets.from_end : simd::broadcast(-half),
                           .across = near ? targets.across : simd::broadcast(1e-9 * half)};
    std::array<Singular, detail::most_gauss_nodes + 1> moments;
    singular_moments(harmless, half, count, moments.data());
    const algebra::RealMatrix& table = synthesis(count);
    const detail::Rule& gauss = detail::gauss_legendre(count);
    const auto finish = [&](std::size_t node, Pack logarithm, ComplexPack inverse) {
        const Pack x = harmless.from_start - half * (1 + gauss.nodes[node]);
        const Pack y = harmless.across;
        const auto [order0, order1] = smooth_parts<Derivatives>(x * x + y * y);
        const auto with_logarithm = [&](ComplexPack part) {
            return ComplexPack{-0.25 * part.im - over_two_pi * logarithm * part.re, 0.25 * part.re};
        };
        Terms& terms = out[node];
        terms.value = select(near, with_logarithm(order0), terms.value);
        if constexpr (Derivatives) {
            const ComplexPack slope = -with_logarithm(order1);
            terms.along =
                select(near, {x * slope.re - over_two_pi * inverse.re, x * slope.im}, terms.along);
            terms.across =
                select(near, {y * slope.re + over_two_pi * inverse.im, y * slope.im}, terms.across);
        }
    };
    // Nodes come in mirrored pairs, which share their even terms and their odd ones.
    for (std::size_t node = 0; 2 * node < count; ++node) {
        const double* weights = table.column(node);
        Singular even{};
        Singular odd{};
        for (std::size_t n = 0; n < count; n += 2) {
            even.logarithm += weights[n] * moments[n].logarithm;
            odd.logarithm += weights[n + 1] * moments[n + 1].logarithm;
            if constexpr (Derivatives) {
                even.inverse += weights[n] * moments[n].inverse;
                odd.inverse += weights[n + 1] * moments[n + 1].inverse;
            }
        }
        finish(node, even.logarithm + odd.logarithm, even.inverse + odd.inverse);
        finish(count - 1 - node, even.logarithm - odd.logarithm, even.inverse - odd.inverse);
    }
}

constexpr std::array all_terms{&Terms::value, &Terms::along, &Terms::across, &Terms::along_across,
                               &Terms::across_across};

/// P has no such splitting, so its coefficients come from a graded rule, for one target.
void set_near_ground_terms(const Kernel& kernel, const Panel& panel, const Targets& targets,
                           std::size_t lane, bool derivatives, std::span<Terms> out) {
    const std::size_t count = panel.most_shapes();
    const std::size_t used = derivatives ? all_terms.size() : 1;
    const Local target{.along = targets.from_start[lane], .across = targets.across[lane]};
    const bool on_line = std::abs(target.across) < 1e-14 * panel.length;
    const Local singularity{.along = target.along, .across = on_line ? 0.0 : target.across};
    const PolynomialSpan shapes{.start = 0.0, .end = panel.length, .degree = count};
    const auto [positions, weights] = graded_rule({.length = panel.length,
                                                   .singularities = {&singularity, 1},
                                                   .polynomials = {&shapes, 1},
                                                   .rate = panel.ground_rate,
                                                   .scale = std::min(panel.length, 1.0),
                                                   .power = derivatives ? 1.0 : 2.0,
                                                   .decay = kernel.decay});
    std::vector<Terms> moments(count, Terms{});
    for (std::size_t first = 0; first < positions.size(); first += simd::width) {
        const Pack position = simd::gather(
            first, positions.size(), [&nodes = positions](std::size_t n) { return nodes[n]; });
        Pack current{};
        for (std::size_t n = first; n < std::min(first + simd::width, weights.size()); ++n) {
            current[n - first] = weights[n] * 2 / panel.length;
        }
        const Terms terms = kernel.at(target.along - position, simd::broadcast(target.across),
                                      panel.direction, panel.normal, derivatives);
        const Pack t = position * (2 / panel.length) - 1.0;
        Pack below{};
        for (std::size_t n = 0; n < count; ++n) {
            for (const auto term : std::span(all_terms).first(used)) {
                moments[n].*term += current * terms.*term;
            }
            const Pack above =
                (2 - reciprocals[n + 1]) * t * current - (1 - reciprocals[n + 1]) * below;
            below = current;
            current = above;
        }
    }
    const algebra::RealMatrix& table = synthesis(out.size());
    std::vector<Complex> totals(count);
    for (const auto term : std::span(all_terms).first(used)) {
        std::ranges::transform(moments, totals.begin(),
                               [&](const Terms& of) { return sum(of.*term); });
        for (std::size_t node = 0; node < out.size(); ++node) {
            Complex value;
            for (std::size_t n = 0; n < count; ++n) {
                value += table(n, node) * totals[n];
            }
            (out[node].*term).set(lane, value);
        }
    }
}

}  // namespace

Terms Kernel::at(Pack along, Pack across, Direction direction, Direction normal,
                 bool derivatives) const {
    if (!ground) {
        static constexpr double number = 0.0;
        const VectorRow row{.start = along, .step = Pack{}, .numbers = &number, .across = across};
        Terms terms{};
        derivatives ? set_free_row<true>(row, {&terms, 1}) : set_free_row<false>(row, {&terms, 1});
        return terms;
    }
    // Heights are measured downwards, where the mirrored targets are.
    const Direction t{.x = direction.x, .y = -direction.y};
    const Direction n{.x = normal.x, .y = -normal.y};
    const GroundWave p = ground->wave(t.x * along + n.x * across,
                                      simd::abs(t.y * along + n.y * across), derivatives);
    const ComplexPack xx = -(p.value + p.yy);
    const ComplexPack x_across = n.x * xx + n.y * p.xy;
    const ComplexPack y_across = n.x * p.xy + n.y * p.yy;
    return {.value = p.value,
            .along = t.x * p.x + t.y * p.y,
            .across = n.x * p.x + n.y * p.y,
            .along_across = t.x * x_across + t.y * y_across,
            .across_across = n.x * x_across + n.y * y_across};
}

void Kernel::at_multiples(Pack scale, std::span<const double> along, double across,
                          const Panel& frame, bool derivatives, std::span<Terms> out) const {
    set_row(*this,
            {.start = Pack{}, .step = scale, .numbers = along.data(), .across = scale * across},
            frame, derivatives, out);
}

void Kernel::at_nodes(const Panel& panel, const Targets& targets, bool derivatives,
                      std::span<Terms> out) const {
    const double half = panel.length / 2;
    set_row(*this,
            {.start = targets.from_start - half,
             .step = simd::broadcast(-half),
             .numbers = detail::gauss_legendre(out.size()).nodes.data(),
             .across = targets.across},
            panel, derivatives, out);
}

void Kernel::near_nodes(const Panel& panel, const Targets& targets, bool derivatives,
                        std::span<Terms> out) const {
    const Pack ellipse = targets.ellipse(panel.length);
    const auto exact_terms = static_cast<double>(2 * out.size() - panel.most_shapes());
    const Mask near = simd::gather(0, simd::width, [&](std::size_t lane) {
                          return panel.resolution.terms(ellipse[lane]);
                      }) > exact_terms;
    if (!simd::all(near)) {
        at_nodes(panel, targets, derivatives, out);
    }
    if (ground) {
        for (std::size_t lane = 0; lane < simd::width; ++lane) {
            if (near[lane] != 0) {
                set_near_ground_terms(*this, panel, targets, lane, derivatives, out);
            }
        }
    } else if (simd::any(near)) {
        derivatives ? set_near_terms<true>(panel, targets, near, out)
                    : set_near_terms<false>(panel, targets, near, out);
    }
}

std::vector<Kernel> kernels_for(const std::optional<Material>& ground, double k, double decay) {
    std::vector<Kernel> kernels{
        {.k = k, .decay = decay, .mirrored = false, .sign = 1, .ground = {}}};
    if (ground) {
        const std::optional<Complex> admittance = finite_admittance(*ground);
        Kernel image = kernels.front();
        image.mirrored = true;
        image.sign = admittance ? 1.0 : -1.0;
        kernels.push_back(image);
        if (admittance && std::abs(*admittance) > 1e-30) {
            image.ground.emplace(*admittance, decay);
            kernels.push_back(image);
        }
    }
    return kernels;
}

}  // namespace screenwave::SCREENWAVE_ISA::panels
