#include "galerkin/method.hpp"

#include <algorithm>
#include <cmath>

#include "base/parallel.hpp"
#include "galerkin/chain.hpp"
#include "galerkin/checks.hpp"
#include "galerkin/density.hpp"
#include "galerkin/far_field.hpp"
#include "galerkin/field.hpp"
#include "galerkin/load.hpp"
#include "galerkin/paper_basis.hpp"

namespace screenwave::SCREENWAVE_ISA::galerkin {
namespace {

/// The Galerkin equations on one mesh, factored.
class System {
  public:
    explicit System(Layout layout)
        : layout_(std::make_shared<Layout>(std::move(layout))),
          kernel_(kernel_for(*layout_)),
          factors_(assemble(*layout_, kernel_)) {}

    [[nodiscard]] const Layout& layout() const { return *layout_; }
    [[nodiscard]] const ChainFactors& factors() const { return factors_; }

    [[nodiscard]] Density solve(Direction wave) const {
        Matrix column = load(*layout_, kernel_, factors_.chain(), wave);
        factors_.solve(column.view());
        return {layout_, wave, std::move(column)};
    }

  private:
    std::shared_ptr<const Layout> layout_;
    ExponentialSum kernel_;
    ChainFactors factors_;
};

class Factored final : public detail::GalerkinFactored,
                       public std::enable_shared_from_this<Factored> {
  public:
    Factored(Layout layout, const Galerkin& settings)
        : system_(std::move(layout)), shortfall_(unresolved_tip(system_.layout(), settings)) {}

    [[nodiscard]] const System& system() const { return system_; }
    [[nodiscard]] const std::optional<Shortfall>& shortfall() const { return shortfall_; }

    /// On a finer mesh, for estimating errors.
    [[nodiscard]] const System& reference() const {
        return reference_.get([&] {
            const Layout& layout = system_.layout();
            Layout finer(layout.screen, layout.mesh.refined(layout.longest()));
            require_memory(finer, "Galerkin's error estimate");
            return System(std::move(finer));
        });
    }

    [[nodiscard]] std::shared_ptr<const detail::Scattered> solve(
        const detail::Incident& wave) const override;

    [[nodiscard]] std::size_t unknowns() const override { return system_.layout().unknowns(); }

    [[nodiscard]] detail::Costs costs() const override {
        const auto count = static_cast<double>(unknowns());
        return {.solve = 4e-7 * count, .field_point = 2e-8 * count, .direction = 1e-9 * count};
    }

    [[nodiscard]] std::vector<Complex> matrix() const override {
        check_full_matrix(system_.layout());
        return paper_matrix(system_.layout(), system_.factors().chain());
    }

    [[nodiscard]] double condition_number() const override {
        return condition_number_.get([&] {
            require_memory(system_.layout(), "Galerkin's condition number");
            return paper_condition_number(system_.layout(), system_.factors());
        });
    }

  private:
    System system_;
    std::optional<Shortfall> shortfall_;
    detail::Lazy<System> reference_;
    detail::Lazy<double> condition_number_;
};

class Scattered final : public detail::GalerkinScattered {
  public:
    Scattered(std::shared_ptr<const Factored> factored, Direction wave)
        : factored_(std::move(factored)), density_(factored_->system().solve(wave)) {}

    [[nodiscard]] std::optional<Shortfall> field(const detail::FieldBlock& block) const override {
        field_.get([&] { return Field(density_); }).evaluate(block);
        return std::nullopt;
    }

    void far_field(std::span<const Direction> directions, std::span<Complex> out) const override {
        far_field_.get([&] { return FarField(density_); }).evaluate(directions, out);
    }

    void density(std::size_t strip, std::span<const double> s,
                 std::span<Complex> out) const override {
        std::ranges::transform(s, out.begin(), [&](double at) { return density_at(strip, at); });
    }

    [[nodiscard]] Complex density_at(std::size_t strip, double s) const {
        const double k = layout().screen.k;
        const Interval& ends = layout().screen.strips[strip];
        const std::array distances{k * (s - ends.start), k * (ends.end - s)};
        const Direction wave = density_.wave();
        Complex total = optics_density(wave) * std::polar(1.0, wave.x * k * s);
        for (std::size_t edge = 0; edge < 2; ++edge) {
            total +=
                density_.amplitude(strip, edge, distances[edge]) * std::polar(1.0, distances[edge]);
        }
        return k * total;
    }

    [[nodiscard]] double error_estimate() const override {
        return error_estimate_.get([&] {
            return far_field_distance(density_, factored_->reference().solve(density_.wave()));
        });
    }

    [[nodiscard]] std::size_t unknowns() const override { return layout().unknowns(); }

    [[nodiscard]] std::optional<Shortfall> shortfall() const override {
        return factored_->shortfall();
    }

    [[nodiscard]] std::vector<Complex> coefficients() const override {
        return paper_coefficients(density_);
    }

    [[nodiscard]] Amplitudes amplitudes(std::size_t strip, double s) const override {
        const double k = layout().screen.k;
        return {
            .plus = density_.amplitude(strip, 0, k * s) * std::polar(1.0, -layout().start(strip)),
            .minus = density_.amplitude(strip, 1, k * s) * std::polar(1.0, layout().end(strip))};
    }

    [[nodiscard]] double energy_norm() const override {
        return paper_energy_norm(layout(), chain(), density_.expanded_on(layout()));
    }

    /// Subtracts on a mesh that holds both solutions: a difference of norms would cancel.
    [[nodiscard]] double energy_distance(const detail::GalerkinScattered& other) const override {
        const Density& theirs = dynamic_cast<const Scattered&>(other).density_;
        const Layout both(layout().screen, layout().mesh.merged(theirs.layout().mesh));
        require_memory(both, "energy_distance");
        Matrix difference = density_.expanded_on(both);
        add(difference.view(), -1.0, theirs.expanded_on(both).view());
        return paper_energy_norm(both, assemble(both, kernel_for(both)), difference);
    }

  private:
    [[nodiscard]] const Layout& layout() const { return density_.layout(); }
    [[nodiscard]] const Chain& chain() const { return factored_->system().factors().chain(); }

    std::shared_ptr<const Factored> factored_;
    Density density_;
    detail::Lazy<Field> field_;
    detail::Lazy<FarField> far_field_;
    detail::Lazy<double> error_estimate_;
};

std::shared_ptr<const detail::Scattered> Factored::solve(const detail::Incident& wave) const {
    return std::make_shared<Scattered>(shared_from_this(), std::get<Direction>(wave));
}

}  // namespace

std::shared_ptr<const detail::Factored> factor(const detail::Screen& screen,
                                               const Galerkin& settings) {
    return std::make_shared<Factored>(checked_layout(screen, settings), settings);
}

}  // namespace screenwave::SCREENWAVE_ISA::galerkin
