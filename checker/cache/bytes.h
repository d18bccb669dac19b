// Plain data to bytes and back. Different values of one type give different bytes.
//
// A struct takes part through a function `fields(archive, value)` in this namespace, which serves both ways.
#pragma once

#include <chrono>
#include <cstring>
#include <map>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

namespace authcheck::checker::bytes {

template <class T>
concept Scalar =
    std::is_arithmetic_v<T> || std::is_enum_v<T> || std::is_same_v<T, std::chrono::duration<double>>;

class Writer {
 public:
  template <class... T>
  void operator()(const T&... values) {
    (write(values), ...);
  }

  std::string text;

 private:
  template <class T>
  void write(const T& value) {
    if constexpr (Scalar<T>) {
      text.append(reinterpret_cast<const char*>(&value), sizeof(value));
    } else {
      fields(*this, value);
    }
  }
  void write(const std::string& string) {
    write(string.size());
    text += string;
  }
  template <class T>
  void write(const std::vector<T>& items) {
    write(items.size());
    for (const T& item : items) write(item);
  }
  template <class Key, class T>
  void write(const std::map<Key, T>& entries) {
    write(entries.size());
    for (const auto& [key, value] : entries) (*this)(key, value);
  }
  template <class T>
  void write(const std::optional<T>& value) {
    write(value.has_value());
    if (value) write(*value);
  }
  template <class T>
  void write(const std::shared_ptr<T>& pointer) {
    write(pointer != nullptr);
    if (pointer) write(*pointer);
  }
};

/// Throws `std::out_of_range` if the bytes run out.
class Reader {
 public:
  explicit Reader(std::string_view text) : rest_(text) {}

  template <class... T>
  void operator()(T&... values) {
    (read(values), ...);
  }

 private:
  std::string_view take(std::size_t size) {
    const std::string_view taken = rest_.substr(0, size);
    rest_ = rest_.substr(size);
    return taken;
  }
  template <class T>
  T next() {
    T value{};
    read(value);
    return value;
  }

  template <class T>
  void read(T& value) {
    if constexpr (Scalar<T>) {
      std::memcpy(&value, take(sizeof(value)).data(), sizeof(value));
    } else {
      fields(*this, value);
    }
  }
  void read(std::string& string) { string = take(next<std::size_t>()); }
  template <class T>
  void read(std::vector<T>& items) {
    for (auto left = next<std::size_t>(); left > 0; --left) read(items.emplace_back());
  }
  template <class Key, class T>
  void read(std::map<Key, T>& entries) {
    for (auto left = next<std::size_t>(); left > 0; --left) read(entries[next<Key>()]);
  }
  template <class T>
  void read(std::optional<T>& value) {
    if (next<bool>()) value = next<T>();
  }

  std::string_view rest_;
};

}  // namespace authcheck::checker::bytes
