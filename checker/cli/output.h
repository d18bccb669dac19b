// Writes to files and to the terminal.
#pragma once

#include <cstdio>
#include <filesystem>
#include <string>
#include <string_view>

namespace authcheck::checker {

/// Makes the folders on the way. The file is replaced whole or not at all. Throws `InputError`.
void write_file(const std::filesystem::path& path, std::string_view text);

/// Throws `InputError` if the text cannot be written.
void print(std::FILE* stream, std::string_view text);

/// Whether the stream is a terminal that understands colours and erasing.
bool is_terminal(std::FILE* stream);

/// A line on a terminal's standard error that each new status overwrites.
class StatusLine {
 public:
  void show(const std::string& status);
  void clear() { show(""); }

 private:
  std::string shown_;
};

}  // namespace authcheck::checker
