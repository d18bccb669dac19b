// From the path of a spec to its findings, by way of the cache.
#pragma once

#include <filesystem>
#include <memory>

#include "checker/driver/driver.h"

namespace authcheck::checker {

class Cache;
class Pool;

/// What the checks of one run have in common. Each may be null.
struct Shared {
  std::shared_ptr<const Cache> cache;
  std::shared_ptr<ParseCache> parses;
  std::shared_ptr<Pool> pool;
};

/// Throws `InputError`. Needs `with_large_stack`.
void check_spec(const std::filesystem::path& path, const CheckOptions& options, const Observer& observer,
                const Shared& shared = {});

}  // namespace authcheck::checker
