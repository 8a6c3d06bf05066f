#include "galerkin/chain.hpp"

#include <boost/test/unit_test.hpp>

#include "matrices.hpp"

namespace galerkin = screenwave::SCREENWAVE_ISA::galerkin;

namespace {

/// Gaps of very different sizes, so that each passes a different number of terms.
galerkin::Chain uneven_chain() {
    const galerkin::Layout layout({{{0.0, 1.0}, {1.000001, 1.5}, {9.0, 11.0}, {11.1, 12.0}},
                                   screenwave::Boundary::soft,
                                   40.0},
                                  galerkin::Mesh(screenwave::Galerkin{.degree = 2}));
    return assemble(layout, kernel_for(layout));
}

std::size_t order_of(const galerkin::Chain& chain) {
    return 2 * chain.size() * chain[0].system[0].matrix.rows();
}

}  // namespace

BOOST_AUTO_TEST_SUITE(galerkin_chain)

BOOST_AUTO_TEST_CASE(the_sweep_inverts_the_chain) {
    const galerkin::ChainFactors factors(uneven_chain());
    const Matrix expected = random_matrix(order_of(factors.chain()), 3);
    Matrix solved = multiply(factors.chain(), expected.view());
    factors.solve(solved.view());
    BOOST_CHECK_LT(distance(solved, expected), 1e-11);
}

BOOST_AUTO_TEST_CASE(the_adjoint_chain_is_the_adjoint) {
    const galerkin::Chain chain = uneven_chain();
    Matrix identity(order_of(chain), order_of(chain));
    for (std::size_t row = 0; row < identity.rows(); ++row) {
        identity.set(row, row, 1.0);
    }
    BOOST_CHECK_LT(distance(multiply(galerkin::adjoint(chain), identity.view()),
                            multiply(chain, identity.view()).adjoint()),
                   1e-14);
}

BOOST_AUTO_TEST_SUITE_END()
