#include "checker/cli/lsp_command.h"

#include <poll.h>
#include <unistd.h>

#include <array>
#include <map>
#include <memory>
#include <set>

#include "checker/cli/output.h"
#include "checker/cli/signals.h"
#include "checker/cli/watch.h"
#include "checker/driver/version.h"
#include "checker/lsp/channel.h"
#include "checker/lsp/diagnostics.h"

namespace authcheck::checker {
namespace {

constexpr int kParseError = -32700;
constexpr int kMethodNotFound = -32601;

void send(Json message) {
  message["jsonrpc"] = "2.0";
  print(stdout, lsp::framed(message));
}

/// Empty if there is no string at that JSON pointer.
std::string text_at(const Json& message, const char* pointer) {
  const Json::json_pointer path(pointer);
  return message.contains(path) && message[path].is_string() ? message[path].get<std::string>() : "";
}

/// Tells the diagnostics of each spec as it ends, and last those of the run, under no name.
int report_round(const CheckCommand& command, std::FILE* server) noexcept {
  try {
    const RunResult result = check(command, [&](const SpecResult& spec) {
      print(server, lsp::framed({{"spec", spec.path}, {"files", lsp::diagnostics_of(spec)}}));
    });
    print(server, lsp::framed({{"spec", ""}, {"files", lsp::diagnostics_of(result)}}));
    return 0;
  } catch (const std::exception& fault) {
    std::fputs(fault.what(), stderr);
    return kInternalFault;
  }
}

class Server {
 public:
  explicit Server(CheckCommand command) : command_(std::move(command)) {}

  int run() {
    for (lsp::Inbox editor(STDIN_FILENO);;) {
      std::array<pollfd, 2> inputs{{{editor.descriptor(), POLLIN}, {reports_.descriptor(), POLLIN}}};
      poll(inputs.data(), inputs.size(), -1);
      if (inputs[1].revents != 0) take_reports();
      if (inputs[0].revents == 0) continue;
      if (!editor.fill()) return is_shut_down_ ? 0 : 1;
      while (const std::optional<Json> message = editor.next()) {
        if (text_at(*message, "/method") == "exit") return is_shut_down_ ? 0 : 1;
        handle(*message);
      }
    }
  }

 private:
  void handle(const Json& message) {
    if (!message.is_object())
      return send(
          {{"id", nullptr}, {"error", {{"code", kParseError}, {"message", "expected a JSON object"}}}});
    const std::string method = text_at(message, "/method");
    const std::string document = text_at(message, "/params/textDocument/uri");
    if (message.contains("id") && !method.empty()) return answer(method, message);
    if (is_shut_down_) return;
    if (method == "initialized" || method == "textDocument/didSave") start_round();
    if (method == "textDocument/didOpen" && !lsp::path_of(document).empty()) {
      const std::string file = lsp::real_uri(lsp::path_of(document));
      opened_[file] = document;
      if (!round_) start_round();
    }
  }

  void answer(const std::string& method, const Json& request) {
    Json reply{{"id", request["id"]}};
    if (method == "initialize") {
      enter(lsp::path_of(text_at(request, "/params/rootUri")));
      reply["result"] = {
          {"capabilities", {{"textDocumentSync", {{"openClose", true}, {"change", 0}, {"save", true}}}}},
          {"serverInfo", {{"name", "authcheck"}, {"version", version()}}}};
    } else if (method == "shutdown") {
      is_shut_down_ = true;
      end_round();
      reply["result"] = nullptr;
    } else {
      reply["error"] = {{"code", kMethodNotFound}, {"message", "authcheck only publishes diagnostics"}};
    }
    send(reply);
  }

  /// With no workspace it stays in the folder where the editor has started it.
  void enter(const std::filesystem::path& workspace) {
    std::error_code ignored;
    if (command_.paths.empty()) std::filesystem::current_path(workspace, ignored);
  }

  void start_round() {
    end_round();
    CheckCommand command = command_;
    if (command.paths.empty()) command.paths = {"."};
    std::array<int, 2> ends{};
    if (pipe(ends.data()) != 0) throw std::system_error(errno, std::generic_category(), "cannot make a pipe");
    round_ = std::make_unique<Round>([&] { return report_round(command, fdopen(ends[1], "w")); });
    close(ends[1]);
    reports_ = lsp::Inbox(ends[0]);
    reported_.clear();
  }

  void end_round() {
    if (!round_) return;
    round_.reset();
    close(reports_.descriptor());
    reports_ = lsp::Inbox();
  }

  void take_reports() {
    const bool has_ended = !reports_.fill();
    while (const std::optional<Json> report = reports_.next()) {
      reported_.insert((*report)["spec"].get<std::string>());
      specs_[(*report)["spec"].get<std::string>()] = (*report)["files"];
      if (!reported_.contains("")) publish(false);
    }
    if (!has_ended) return;
    end_round();
    if (!reported_.contains(""))
      send({{"method", "window/showMessage"},
            {"params", {{"type", 1}, {"message", std::string(kInternalFaultText) + "see the log"}}}});
    std::erase_if(specs_, [&](const auto& spec) { return !reported_.contains(spec.first); });
    publish(true);
  }

  /// For each file whose diagnostics have changed; and at the end of a round for each open one, to say that
  /// it has been checked.
  void publish(bool is_complete) {
    std::map<std::string, std::set<Json>> files;
    for (const auto& [file, diagnostics] : shown_) files[file];
    for (const auto& [file, uri] : opened_) files[file];
    for (const auto& [spec, found] : specs_) {
      for (const auto& file : found.items())
        files[file.key()].insert(file.value().begin(), file.value().end());
    }
    for (const auto& [file, diagnostics] : files) {
      if (diagnostics == shown_[file] && !(is_complete && opened_.contains(file))) continue;
      shown_[file] = diagnostics;
      file.empty() ? show(diagnostics) : show(opened_.contains(file) ? opened_.at(file) : file, diagnostics);
    }
  }

  static void show(const std::string& uri, const std::set<Json>& diagnostics) {
    send({{"method", "textDocument/publishDiagnostics"},
          {"params", {{"uri", uri}, {"diagnostics", diagnostics}}}});
  }

  static void show(const std::set<Json>& without_file) {
    for (const Json& one : without_file)
      send({{"method", "window/showMessage"}, {"params", {{"type", 2}, {"message", one["message"]}}}});
  }

  CheckCommand command_;
  bool is_shut_down_ = false;
  std::unique_ptr<Round> round_;
  lsp::Inbox reports_;
  std::set<std::string> reported_;               ///< The specs that the latest round has told of.
  std::map<std::string, Json> specs_;            ///< The latest diagnostics of each.
  std::map<std::string, std::string> opened_;    ///< The editor's own URI for each file, which may be a link.
  std::map<std::string, std::set<Json>> shown_;  ///< By file. What two specs say of one place is shown once.
};

}  // namespace

int serve(const CheckCommand& command) { return Server(command).run(); }

}  // namespace authcheck::checker
