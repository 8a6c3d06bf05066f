// Large objects, such as factorisations, kept for as long as memory allows.
//
// The cache holds twice its largest object, which is what one checked solve needs, and drops the
// least recently used. An object that was dropped and is wanted again shows that more would save
// time, so the allowance then grows by its size, up to four times the largest. It is never less
// than `least_bytes`, and never more than the process may have. None of this depends on the number
// of threads: each object is made by one, while the others wait.
#pragma once

#include <cstddef>
#include <functional>
#include <map>
#include <memory>

#include "base/parallel.hpp"

namespace screenwave::detail {

class Cache {
  public:
    using Object = std::shared_ptr<const void>;

    explicit Cache(double least_bytes) : least_bytes_(least_bytes) {}

    /// The object of that key, which `make` makes if it is not held. It takes so many bytes.
    Object get(std::size_t key, double bytes, const std::function<Object()>& make);

  private:
    struct Entry {
        Object object;
        double bytes = 0.0;
        std::size_t last_use = 0;
        /// The id of the process that has set memory aside to make the object, or zero.
        long reserved_by = 0;
        bool dropped = false;
        Claim::Holder maker{0};
    };

    Object find(Entry& entry);
    /// Sets memory aside, unless other objects that are being made must be waited for.
    bool reserve(Entry& entry, double bytes);

    double least_bytes_;
    double largest_ = 0.0;
    double wanted_again_ = 0.0;
    std::size_t uses_ = 0;
    std::map<std::size_t, Entry> entries_;
};

}  // namespace screenwave::detail
