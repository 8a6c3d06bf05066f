// The equations for the legs. The unknowns are the amplitudes of each leg's comb: a weight of its
// rule times the spectrum of the corner that it leaves, which is a sum over the legs that arrive
// there.
//
// GMRES solves them, with a Gauss-Seidel sweep that follows the waves from leg to leg.
#pragma once

#include <memory>
#include <vector>

#include "algebra/matrix.hpp"
#include "corner/spectra.hpp"

namespace screenwave::SCREENWAVE_ISA::corner {

struct Size {
    std::size_t unknowns;
    double entries;

    [[nodiscard]] double bytes() const {
        return 16 * entries + 200 * static_cast<double>(unknowns);
    }
};

class System {
  public:
    /// Its error is about exp(-decay).
    System(std::shared_ptr<const Setting> setting, double scale, double decay);

    static Size size_of(const Setting& setting, double scale, double decay);

    struct Solved {
        Spectra spectra;
        /// Of GMRES, relative to the right-hand side.
        double residual;
    };

    [[nodiscard]] Solved solve(std::shared_ptr<const Lighting> lighting,
                               const LegPoles& poles) const;
    [[nodiscard]] std::size_t unknowns() const { return starts_.back(); }

  private:
    /// The equations of one leg.
    struct Rows {
        std::vector<Outgoing> nodes;
        std::vector<ComplexPack> weights;
        /// Its columns are the unknowns of the legs that arrive where this one starts.
        algebra::View coupling;
    };

    void assemble(std::size_t index, Rows& rows) const;
    [[nodiscard]] algebra::Matrix load(const Spectra& spectra) const;
    /// Gives each leg in turn what the others bring it, plus its load if there is one.
    void sweep(algebra::View unknowns, const algebra::Matrix* load) const;

    std::shared_ptr<const Setting> setting_;
    double scale_;
    double decay_;
    std::vector<std::shared_ptr<const Comb>> combs_;
    /// Of each leg's unknowns, and then their number.
    std::vector<std::size_t> starts_{0};
    std::size_t most_rows_ = 0;
    /// Whether any leg is reflected. The equations may then magnify a residual.
    bool has_echoes_ = false;
    std::vector<Rows> rows_;
    algebra::Storage couplings_;
};

}  // namespace screenwave::SCREENWAVE_ISA::corner
