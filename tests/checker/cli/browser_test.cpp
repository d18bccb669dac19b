// The HTML report, as Chromium lays it out.

#include <unistd.h>

#include <catch2/catch.hpp>

#include "tests/checker/cli/shell.h"

namespace authcheck::checker {
namespace {

/// Leaves what it measures in the title.
constexpr std::string_view kProbe = R"(<script>
const all = selector => [...document.querySelectorAll(selector)];
const fits = text => text.getBBox().width <= text.parentNode.querySelector('rect').getBBox().width;
document.title = [
  'foreign ' + (all('script, img, link, iframe').length - 1),
  'dead links ' + all('a').filter(a => !document.querySelector(a.getAttribute('href'))).length,
  'labels outside ' + all('g:not(.step) > text').filter(text => !fits(text)).length,
  'scrolls sideways ' + (document.documentElement.scrollWidth > innerWidth),
  'drawn ' + all('rect').some(box => box.getBoundingClientRect().width > 0),
  'walk ' + (all('.step').length > 0),
  'forged ' + (all('.forged').length > 0),
  'name as text ' + all('h2')[0].innerText.startsWith('<img src=x>'),
].join('; ');
</script>)";

TEST_CASE("in a browser, the page shows its trees, fits the window, and keeps names as text") {
  const test::Scratch folder;
  const test::Execution check = test::shell(R"(authcheck init '<img src=x>'
      sed -i 's/digest tree = root/& || rest = []/' '<img src=x>/tree.ml'
      authcheck check '<img src=x>' $PROJECT/examples/faults/{moved-boundary,ordered-digests} --html report.html)",
                                            folder.path());
  INFO(check.output);
  REQUIRE(check.status == 1);

  // The page forbids scripts, the probe among them.
  std::string page = test::read_file(folder.path() / "report.html");
  const std::string policy = "default-src 'none';";
  REQUIRE_THAT(page, Catch::Contains(policy));
  page.insert(page.find(policy) + policy.size(), " script-src 'unsafe-inline';");
  folder.write("probed.html", page.append(kProbe));

  const std::string sandbox = geteuid() == 0 ? " --no-sandbox" : "";
  const test::Execution browser = test::shell(
      "chromium --headless --disable-gpu --disable-quic --no-first-run --disable-background-networking "
      "--disable-component-update --disable-sync --user-data-dir=profile --window-size=600,800" +
          sandbox + " --dump-dom probed.html",
      folder.path());
  CHECK_THAT(browser.output,
             Catch::Contains("<title>foreign 0; dead links 0; labels outside 0; scrolls sideways false; "
                             "drawn true; walk true; forged true; name as text true</title>"));
}

}  // namespace
}  // namespace authcheck::checker
