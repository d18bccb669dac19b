#include "checker/driver/tasks.h"

#include <catch2/catch.hpp>
#include <future>
#include <latch>
#include <numeric>

namespace authcheck::checker {
namespace {

TEST_CASE("one thread runs tasks in order, and several keep the order that is asked for") {
  const std::size_t threads = GENERATE(1, 4);
  std::vector<int> order;
  Tasks tasks;
  std::vector<Tasks::Id> last;
  for (int i = 0; i < 100; ++i) {
    const Tasks::Id id = tasks.add(last, [&order, i] { order.push_back(i); });
    if (threads > 1) last = {id, tasks.add({}, [] {})};
  }
  tasks.run(threads);
  std::vector<int> expected(100);
  std::iota(expected.begin(), expected.end(), 0);
  CHECK(order == expected);
}

TEST_CASE("independent tasks run at once") {
  std::latch all_started(3);
  Tasks tasks;
  for (int i = 0; i < 3; ++i) tasks.add({}, [&] { all_started.arrive_and_wait(); });
  tasks.run(3);
  CHECK(all_started.try_wait());
}

TEST_CASE("the earliest task's exception counts, even if it is thrown last") {
  std::promise<void> later_throws;
  bool went_on = false;
  Tasks tasks;
  const Tasks::Id first = tasks.add({}, [&] { later_throws.get_future().wait(); });
  const Tasks::Id second = tasks.add({first}, [] { throw std::runtime_error("earlier"); });
  tasks.add({}, [&] {
    later_throws.set_value();
    throw std::runtime_error("later");
  });
  tasks.add({second}, [&] { went_on = true; });
  CHECK_THROWS_WITH(tasks.run(2), "earlier");
  CHECK_FALSE(went_on);
}

}  // namespace
}  // namespace authcheck::checker
