#include "panels/many_fields.hpp"

#include <algorithm>
#include <numeric>

#include "panels/local_series.hpp"

namespace screenwave::SCREENWAVE_ISA::panels {
namespace {

using algebra::Matrix;
using algebra::View;

/// Larger leaves have more panels that are near, and smaller ones more series.
constexpr std::size_t most_in_a_leaf = 256;

std::size_t shapes_of(const Panel& panel) {
    return panel.spaces[sigma].count + panel.spaces[mu].count;
}

/// The columns for one jump, of a matrix that has those of sigma and then those of mu.
View columns_of(const View& whole, const Panel& panel, Jump jump) {
    return whole.block(0, jump == sigma ? 0 : panel.spaces[sigma].count, whole.rows,
                       panel.spaces[jump].count);
}

/// Orders the points so that every leaf is compact, and every pack within it.
void sort_into_leaves(std::span<std::size_t> order, std::span<const double> x,
                      std::span<const double> y) {
    if (order.size() <= simd::width) {
        return;
    }
    const auto extent = [&](std::span<const double> of) {
        const auto [low, high] = std::ranges::minmax(order, {}, [&](auto n) { return of[n]; });
        return of[high] - of[low];
    };
    const std::span<const double> longer = extent(x) > extent(y) ? x : y;
    const std::size_t unit = order.size() > most_in_a_leaf ? most_in_a_leaf : simd::width;
    const std::size_t half = (order.size() + unit - 1) / unit / 2 * unit;
    std::ranges::nth_element(order, order.begin() + static_cast<std::ptrdiff_t>(half), {},
                             [&](std::size_t n) { return longer[n]; });
    sort_into_leaves(order.first(half), x, y);
    sort_into_leaves(order.subspan(half), x, y);
}

/// Memory for the kernel at a panel's nodes, with a column for each.
class AtNodes {
  public:
    explicit AtNodes(std::size_t rows)
        : rows_(rows), values_(rows, detail::most_gauss_nodes), acrosses_(values_) {}

    [[nodiscard]] View value(std::size_t nodes) { return values_.view().corner(rows_, nodes); }
    [[nodiscard]] View across(std::size_t nodes) { return acrosses_.view().corner(rows_, nodes); }

    /// Minus the wave of each shape, as in layer.hpp.
    void integrate(const Panel& panel, std::size_t nodes, const View& out) {
        const auto weights = [&](Jump jump) -> const Sampled& {
            return shape_weights(panel.spaces[jump].family, nodes);
        };
        if (panel.spaces[sigma].count > 0) {
            set_product_with_transpose(columns_of(out, panel, sigma), value(nodes),
                                       weights(sigma).slopes);
        }
        if (panel.spaces[mu].count > 0) {
            for (std::size_t n = 0; n < nodes; ++n) {
                const View single = value(nodes).column(n);
                const View both = across(nodes).column(n);
                for (std::size_t pack = 0; pack < both.packs(); ++pack) {
                    both.set_pack(pack,
                                  panel.length * (both.pack(pack) + panel.tie * single.pack(pack)));
                }
            }
            set_product_with_transpose(columns_of(out, panel, mu), across(nodes),
                                       weights(mu).values);
        }
    }

  private:
    std::size_t rows_;
    Matrix values_;
    Matrix acrosses_;
};

/// Minus the waves of a panel's shapes at one pack of points, at any distance.
class NearShapes {
  public:
    void evaluate(const Kernel& kernel, const Panel& panel, const SegmentTargets& targets,
                  const View& out) {
        const Targets local = targets.of(panel);
        const std::size_t nodes = panel.nodes_for(-simd::largest(-local.ellipse(panel.length)));
        if (nodes == 0 && panel.at_vertex) {
            evaluate_parts(kernel, panel, targets, out);
            return;
        }
        const std::span<Terms> terms(terms_.data(), nodes > 0 ? nodes : panel.near_nodes());
        const bool has_mu = panel.spaces[mu].count > 0;
        nodes > 0 ? kernel.at_nodes(panel, local, has_mu, terms)
                  : kernel.near_nodes(panel, local, has_mu, terms);
        for (std::size_t n = 0; n < terms.size(); ++n) {
            room_.value(terms.size()).column(n).set_pack(0, terms[n].value);
            room_.across(terms.size()).column(n).set_pack(0, terms[n].across);
        }
        room_.integrate(panel, terms.size(), out);
    }

  private:
    void evaluate_parts(const Kernel& kernel, const Panel& panel, const SegmentTargets& targets,
                        const View& out) {
        Matrix share(simd::width, shapes_of(panel));
        for (const Panel& part : panel.cut(kernel.decay)) {
            Matrix own(simd::width, shapes_of(part));
            evaluate(kernel, part, targets, own.view());
            for (const Jump jump : {sigma, mu}) {
                if (panel.spaces[jump].count > 0) {
                    const Cut& maps = cut_shapes(panel.spaces[jump].family);
                    set_product_with_transpose(
                        columns_of(part.at_vertex ? out : share.view(), panel, jump),
                        columns_of(own.view(), part, jump),
                        part.at_vertex ? maps.inner : maps.outer);
                }
            }
        }
        algebra::add(out, 1.0, share.view());
    }

    std::vector<Terms> terms_{detail::most_gauss_nodes};
    AtNodes room_{simd::width};
};

/// The fields at the points of one leaf: a row for each point, and a column for each wave.
class Leaf {
  public:
    Leaf(const Mesh& mesh, std::span<const Matrix> coefficients, std::span<const double> x,
         std::span<const double> y)
        : mesh_(&mesh), coefficients_(coefficients), x_(x), y_(y) {
        for (std::size_t first = 0; first < x.size(); first += simd::width) {
            points_.push_back(points_of(mesh, x, y, first, false));
        }
    }

    void add(const Kernel& kernel, const View& fields) {
        const LocalSeries series(kernel, x_, y_);
        const bool has_series = !kernel.mirrored && 3 * series.terms() < 2 * x_.size();
        const std::size_t terms = has_series ? series.terms() : 0;
        AtNodes room(terms);
        Matrix shapes(terms, 2 * most_polynomials);
        Matrix sums(terms, fields.columns);
        for (std::size_t index = 0; index < mesh_->panels.size(); ++index) {
            detail::checkpoint();
            const Panel& panel = mesh_->panels[index];
            const std::size_t nodes = has_series ? series.nodes_for(panel) : 0;
            if (nodes == 0) {
                add_near(kernel, index, fields);
                continue;
            }
            const View own = shapes.view().corner(terms, shapes_of(panel));
            series.expand(panel, room.value(nodes), room.across(nodes));
            room.integrate(panel, nodes, own);
            add_product(sums.view().filled_up(), 1.0, own.filled_up(), coefficients_[index].view());
        }
        if (has_series) {
            add_product(fields, -1.0, series.at(x_, y_).view(), sums.view());
        }
    }

  private:
    void add_near(const Kernel& kernel, std::size_t index, const View& fields) {
        const Panel& panel = mesh_->panels[index];
        const detail::Segment& segment = mesh_->outline->layout->segments[panel.segment];
        const View all = at_points_.view().corner(x_.size(), shapes_of(panel));
        const View one = at_pack_.view().corner(simd::width, all.columns);
        for (std::size_t pack = 0; pack < points_.size(); ++pack) {
            near_.evaluate(kernel, panel,
                           targets_for(*mesh_->outline, segment, points_[pack], kernel.mirrored),
                           one);
            for (std::size_t shape = 0; shape < all.columns; ++shape) {
                all.column(shape).set_pack(pack, one.column(shape).pack(0));
            }
        }
        add_product(fields, -kernel.sign, all, coefficients_[index].view());
    }

    const Mesh* mesh_;
    std::span<const Matrix> coefficients_;
    std::span<const double> x_;
    std::span<const double> y_;
    std::vector<Points> points_;
    NearShapes near_;
    Matrix at_pack_{simd::width, 2 * most_polynomials};
    Matrix at_points_{x_.size(), 2 * most_polynomials};
};

/// For each panel: a row for each shape, and a column for each wave.
std::vector<Matrix> gather_coefficients(const Mesh& mesh, std::span<const LayeredWave> waves) {
    std::vector<Matrix> matrices;
    for (std::size_t index = 0; index < mesh.panels.size(); ++index) {
        Matrix& own = matrices.emplace_back(shapes_of(mesh.panels[index]), waves.size());
        for (std::size_t wave = 0; wave < waves.size(); ++wave) {
            std::size_t row = 0;
            for (const auto& of_jump : (*waves[wave].layers)[index].coefficients()) {
                for (const Complex value : of_jump) {
                    own.set(row++, wave, value);
                }
            }
        }
    }
    return matrices;
}

}  // namespace

void add_many_fields(const Mesh& mesh, std::span<const Kernel> kernels,
                     std::span<const LayeredWave> waves, std::span<const double> x,
                     std::span<const double> y) {
    const std::vector<Matrix> coefficients = gather_coefficients(mesh, waves);
    std::vector<std::size_t> order(x.size());
    std::iota(order.begin(), order.end(), std::size_t{0});
    sort_into_leaves(order, x, y);
    const std::size_t leaves = (order.size() + most_in_a_leaf - 1) / most_in_a_leaf;
    const double seconds = 1e-8 * static_cast<double>(most_in_a_leaf * mesh.unknowns);
    detail::parallel_for(leaves, seconds, [&](std::size_t leaf) {
        const std::size_t first = leaf * most_in_a_leaf;
        const std::span members(&order[first], std::min(most_in_a_leaf, order.size() - first));
        std::vector<double> own_x;
        std::vector<double> own_y;
        for (const std::size_t member : members) {
            own_x.push_back(x[member]);
            own_y.push_back(y[member]);
        }
        Leaf points(mesh, coefficients, own_x, own_y);
        Matrix fields(members.size(), waves.size());
        for (const Kernel& kernel : kernels) {
            points.add(kernel, fields.view());
        }
        for (std::size_t wave = 0; wave < waves.size(); ++wave) {
            for (std::size_t n = 0; n < members.size(); ++n) {
                waves[wave].out[members[n]] += fields(n, wave);
            }
        }
    });
}

}  // namespace screenwave::SCREENWAVE_ISA::panels
