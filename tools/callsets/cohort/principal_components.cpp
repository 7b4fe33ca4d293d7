#include "tools/callsets/cohort/principal_components.hpp"

#include <algorithm>
#include <cmath>
#include <random>

#include <Eigen/Eigenvalues>
#include <Eigen/QR>

namespace svsignal::cohort {
namespace {

using Eigen::Index;
using Eigen::MatrixXd;
using Eigen::VectorXd;

// Subspace iteration: each round shrinks a component's error by the ratio of the first eigenvalue outside the subspace
// to its own. Real structure converges in a few rounds; components that are level with the noise stay approximate.
constexpr Index spare_dimensions = 14;
constexpr int rounds = 16;
/// Only this many markers are held as floating-point numbers at a time.
constexpr Index block_markers = 64;
/// A smaller share of the variance is rounding error.
constexpr double least_variance_share = 1e-9;

/// Z Z' `vectors`, where Z holds the standardised dosages with a row for each sample.
MatrixXd times_relationships(std::span<const Marker> markers, const MatrixXd& vectors) {
    MatrixXd product = MatrixXd::Zero(vectors.rows(), vectors.cols());
    MatrixXd block;
    for (Index first = 0; first < std::ssize(markers); first += block_markers) {
        block.resize(vectors.rows(), std::min(block_markers, std::ssize(markers) - first));
        for (Index column = 0; column < block.cols(); ++column) {
            const Marker& marker = markers[first + column];
            for (Index row = 0; row < block.rows(); ++row)
                block(row, column) = marker.standardised[marker.dosages[row]];
        }
        const MatrixXd loadings = block.transpose() * vectors;
        product.noalias() += block * loadings;
    }
    return product;
}

MatrixXd orthonormal(const MatrixXd& vectors) {
    return vectors.householderQr().householderQ() * MatrixXd::Identity(vectors.rows(), vectors.cols());
}

MatrixXd random_vectors(Index rows, Index columns) {
    std::mt19937 random;  // The standard fixes its sequence, so every run gives the same result.
    MatrixXd vectors(rows, columns);
    std::generate_n(vectors.data(), vectors.size(), [&] { return std::ldexp(random(), -32) - 0.5; });
    return vectors;
}

double total_variance(std::span<const Marker> markers, const VectorXd& is_founder) {
    double total = 0;
    for (const Marker& marker : markers) {
        for (Index row = 0; row < is_founder.size(); ++row) {
            const double value = marker.standardised[marker.dosages[row]];
            total += is_founder[row] * value * value;
        }
    }
    return total;
}

}  // namespace

std::vector<Component> principal_components(std::span<const Marker> markers, const Samples& samples, int count) {
    if (markers.empty()) return {};
    VectorXd is_founder(samples.members.size());
    std::ranges::transform(samples.members, is_founder.data(), &Sample::is_founder);

    const Index dimensions = std::min(count + spare_dimensions, is_founder.size());
    MatrixXd basis;
    MatrixXd image = random_vectors(is_founder.size(), dimensions);
    for (int round = 0; round < rounds; ++round) {
        basis = is_founder.asDiagonal() * orthonormal(is_founder.asDiagonal() * image);
        image = times_relationships(markers, basis);
    }
    const Eigen::SelfAdjointEigenSolver<MatrixXd> solver(MatrixXd(basis.transpose() * image));

    const double total = total_variance(markers, is_founder);
    std::vector<Component> components;
    for (Index rank = dimensions - 1; rank >= 0 && std::ssize(components) < count; --rank) {
        const double variance = solver.eigenvalues()[rank];
        if (variance < least_variance_share * total) break;
        VectorXd scores = image * solver.eigenvectors().col(rank);
        scores /= std::copysign(std::sqrt(variance), scores.maxCoeff() + scores.minCoeff());
        components.push_back({variance / total, {scores.data(), scores.data() + scores.size()}});
    }
    return components;
}

}  // namespace svsignal::cohort
