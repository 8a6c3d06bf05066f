// The part of the matrix that belongs to a test panel and a source panel. With shapes (tau, nu) on
// the first and (sigma, mu) on the second, and primes for the source, it is the integral over both
// of
//
//     (nu (d/dn - tie) - tau) (mu (d/dn' - tie') - sigma) kernel.
//
// For G, Maue's identity turns nu mu d/dn d/dn' into n.n' nu mu - (d nu/ds) (d mu/ds').
#pragma once

#include <array>
#include <vector>

#include "algebra/matrix.hpp"
#include "panels/kernel.hpp"

namespace screenwave::SCREENWAVE_ISA::panels {

/// Memory for the many small matrices of an assembly, which is handed back in reverse order.
class Scratch {
  public:
    /// Gives back, when it ends, all that was taken while it lived.
    class Scope {
      public:
        explicit Scope(Scratch& scratch)
            : scratch_(scratch), chunk_(scratch.chunk_), used_(scratch.used_) {}
        Scope(const Scope&) = delete;
        Scope& operator=(const Scope&) = delete;
        ~Scope() {
            scratch_.chunk_ = chunk_;
            scratch_.used_ = used_;
        }

      private:
        Scratch& scratch_;
        std::size_t chunk_;
        std::size_t used_;
    };

    /// Its entries are not set.
    algebra::View take(std::size_t rows, std::size_t columns);
    algebra::View zeros(std::size_t rows, std::size_t columns);
    /// Room for one pack of targets. Each call reuses it.
    std::span<Terms> terms(std::size_t count);
    void clear() { chunk_ = used_ = 0; }

  private:
    struct Chunk {
        algebra::Storage storage;
        std::size_t doubles;
    };
    std::vector<Chunk> chunks_;
    std::size_t chunk_ = 0;
    std::size_t used_ = 0;
    std::vector<Terms> terms_;
};

/// A matrix for each Jump of the test panel and of the source panel. Unused ones are empty.
using Blocks = std::array<std::array<algebra::View, 2>, 2>;

Blocks zero_blocks(const Panel& test, const Panel& source, Scratch& scratch);
void add_transposed(const Blocks& target, const Blocks& source);

/// The four integrands without their shapes, with a row for each test node and a column for each
/// source node.
class Integrands {
  public:
    /// `in_line` says that both panels lie on one segment.
    Integrands(const Panel& test, const Panel& source, const Kernel& kernel, bool in_line,
               std::size_t rows, std::size_t columns, Scratch& scratch);

    [[nodiscard]] bool needs_derivatives() const { return derivatives_; }
    /// Of one pack of rows, from the column `first` on.
    void set(std::size_t pack, std::size_t first, std::span<const Terms> terms) const;

    [[nodiscard]] Blocks& matrices() { return matrices_; }

    /// Adds the integrals. `weights` are those of the test nodes, for each Jump, and
    /// integrate(out, matrix, space, derivative) sums a matrix's rows against the source's shapes.
    template <class Integrate>
    void add_to(const Blocks& out, std::array<const Sampled*, 2> weights, Scratch& scratch,
                const Integrate& integrate) const {
        const auto add = [&](const algebra::View& target, double factor,
                             const algebra::RealMatrix& left, const algebra::View& matrix,
                             Jump source, Derivative derivative) {
            const Scratch::Scope scope(scratch);
            const algebra::View inner = scratch.take(matrix.rows, target.columns);
            integrate(inner, matrix, source_spaces_[source], derivative);
            add_product(target, sign_ * factor, left, inner);
        };
        for (const Jump test : {sigma, mu}) {
            for (const Jump source : {sigma, mu}) {
                if (const algebra::View& target = out[test][source]; target.rows > 0) {
                    add(target, 1.0, test == sigma ? weights[test]->slopes : weights[test]->values,
                        matrices_[test][source], source,
                        source == sigma ? Derivative::first : Derivative::none);
                }
            }
        }
        if (maue_ != 0.0) {
            add(out[mu][mu], maue_, weights[mu]->slopes, matrices_[sigma][sigma], mu,
                Derivative::first);
        }
    }

  private:
    Blocks matrices_{};
    std::array<Space, 2> source_spaces_;
    /// The test panel's, in the frame of the source.
    Local normal_;
    double test_length_;
    double source_length_;
    Complex test_tie_;
    Complex source_tie_;
    double sign_;
    /// The factor of the product of slopes.
    double maue_ = 0.0;
    bool is_ground_;
    bool derivatives_ = false;
};

}  // namespace screenwave::SCREENWAVE_ISA::panels
