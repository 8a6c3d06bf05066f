// The sum Phi of many pieces' transforms, as a table that gives a value in constant time.
//
// Smoothing a piece's density with a window psi leaves sources q_j at the points j Delta, and
//
//     Phi(xi) = sum_j q_j exp(-i xi j Delta) / hat(xi Delta)     for |xi| <= pi / (2 Delta).
//
// They come from a short Fourier transform of the piece's own Phi hat, which is negligible beyond
// three times that xi. One long transform of them all gives the table, and a second window reads
// between its entries. Its size grows with k times the span, and not with the number of pieces.
#pragma once

#include <vector>

#include "edge/response.hpp"
#include "special/kaiser_window.hpp"

namespace screenwave::SCREENWAVE_ISA::edge {

class Spectrum {
  public:
    /// With fewer pieces or fewer values wanted, a table never pays.
    static constexpr std::size_t fewest_pieces = 3;
    static constexpr std::size_t fewest_samples = 200;
    static constexpr double seconds_a_value = 4e-8;

    struct Scope {
        PieceKind kind;
        /// The pieces from `first` up to `end`, which are all finite.
        std::size_t first;
        std::size_t end;
        /// The largest |xi|.
        double highest;
        /// Relative to the largest Phi.
        double error;
    };

    Spectrum(const Response& response, const Scope& scope);

    /// Whether making one should take less than so long, and there is the memory for it.
    static bool is_quicker(const Response& response, const Scope& scope, double seconds);

    [[nodiscard]] const Scope& scope() const { return scope_; }
    /// Phi, with positions measured from the origin of the line, or from Edges::middle.
    [[nodiscard]] ComplexPack about_origin(Pack xi) const;
    [[nodiscard]] ComplexPack about_middle(Pack xi) const;

  private:
    /// Without the first plane wave's phase at the middle.
    [[nodiscard]] ComplexPack read(Pack xi) const;
    void tabulate(const std::vector<Complex>& sources);

    Scope scope_;
    double cosine_;
    /// k times Edges::middle.
    double middle_;
    Complex phase_;
    double spacing_;
    special::KaiserWindow smoothing_;
    /// Of the long transform.
    std::size_t size_;
    special::KaiserWindow reading_;
    /// With xi = 0 at the middle.
    std::vector<Complex> table_;
};

}  // namespace screenwave::SCREENWAVE_ISA::edge
