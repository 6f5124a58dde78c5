// Draws the tree with its root at the bottom. Each frame is a nested <svg> whose width is a percentage, so
// the picture fills any window and clips its own labels; the script only adds zooming.
#include <algorithm>
#include <cmath>

#include "host/profiling/profile_formats.h"
#include "host/support/xml.h"

namespace cvm {
namespace {

constexpr uint32_t kRowHeight = 20;
constexpr uint32_t kHeaderHeight = 60;
constexpr uint32_t kFooterHeight = 30;
constexpr uint64_t kNarrowestShare = 5'000;  // Narrower frames are left out: they would be under one pixel.

constexpr std::string_view kStyle = R"(<style>
text { font: 12px sans-serif; fill: #1c1917; pointer-events: none }
#heading { font-size: 17px; font-weight: 600 }
.note { fill: #57534e }
.frame { cursor: pointer }
.frame rect { stroke: #fff }
.frame:hover rect { stroke: #1c1917 }
</style>
)";

constexpr std::string_view kScript = R"(<script><![CDATA[
const frames = [...document.querySelectorAll(".frame")].map(element => (
  {element, start: Number(element.dataset.start), weight: Number(element.dataset.weight)}));
function zoom(chosen) {
  for (const {element, start, weight} of frames) {
    const left = Math.max(0, (start - chosen.start) / chosen.weight);
    const right = Math.min(1, (start + weight - chosen.start) / chosen.weight);
    element.style.display = right > left ? "" : "none";
    element.setAttribute("x", 100 * left + "%");
    element.setAttribute("width", 100 * Math.max(0, right - left) + "%");
  }
}
for (const frame of frames) {
  frame.element.onclick = () => zoom(frame);
  frame.element.onmouseover = () => {
    document.getElementById("details").textContent = frame.element.firstChild.textContent;
  };
}
]]></script>
)";

struct Bar {
  Profile::NodeIndex node;
  uint32_t row;
  uint64_t start;
};

std::vector<Bar> barsOf(const WeightedProfile& weighted) {
  const uint64_t narrowest = weighted.total(Profile::kRoot) / kNarrowestShare;
  std::vector<Bar> bars{{Profile::kRoot, 0, 0}};
  for (size_t index = 0; index < bars.size(); ++index) {
    auto [parent, row, start] = bars[index];
    for (const Profile::NodeIndex node : weighted.children(parent)) {
      if (weighted.total(node) >= narrowest) bars.push_back({node, row + 1, start});
      start += weighted.total(node);
    }
  }
  return bars;
}

/// Lines are cool and functions are warm. A function has the same hue wherever it stands.
std::string colourOf(const Profile::Place& place) {
  if (place.isLine()) return "hsl(205,60%,84%)";
  if (place.file.empty()) return "hsl(30,6%,83%)";
  uint32_t hash = 0;
  for (const char letter : place.function) hash = hash * 31 + static_cast<uint8_t>(letter);
  return "hsl(" + std::to_string(8 + hash % 44) + ",92%,70%)";
}

/// What fits a bar: without folders, and a function without its file.
std::string shortLabelOf(Profile::Place place) {
  place.file.erase(0, place.isLine() ? place.file.rfind('/') + 1 : std::string::npos);
  return labelOf(place);
}

std::string percentOf(uint64_t part, uint64_t whole) {
  const double percent = whole == 0 ? 0 : 100 * static_cast<double>(part) / static_cast<double>(whole);
  // Not `to_string(double)`, whose decimal point depends on the locale.
  const long thousandths = std::lround(1000 * percent);
  return std::to_string(thousandths / 1000) + "." + std::to_string(1000 + thousandths % 1000).substr(1) + "%";
}

std::string drawBar(const WeightedProfile& weighted, const Bar& bar, uint32_t rows) {
  const Profile::Place place =
      bar.node == Profile::kRoot ? Profile::Place{.function = "all"} : weighted.profile().placeOf(bar.node);
  const uint64_t weight = weighted.total(bar.node);
  const uint64_t whole = weighted.total(Profile::kRoot);
  const std::string details = labelOf(place) + ": " + std::string(weighted.unit()) + " " +
                              groupedDigits(weight) + ", " + weighted.share(weight);
  return R"(<svg class="frame")" + xmlAttribute("x", percentOf(bar.start, whole)) +
         xmlAttribute("y", std::to_string((rows - 1 - bar.row) * kRowHeight)) +
         xmlAttribute("width", percentOf(weight, whole)) +
         xmlAttribute("height", std::to_string(kRowHeight)) +
         xmlAttribute("data-start", std::to_string(bar.start)) +
         xmlAttribute("data-weight", std::to_string(weight)) + "><title>" + escapeXml(details) +
         R"(</title><rect width="100%" height="100%")" + xmlAttribute("fill", colourOf(place)) +
         R"(/><text x="5" y="14">)" + escapeXml(shortLabelOf(place)) + "</text></svg>\n";
}

}  // namespace

std::string flameGraph(const WeightedProfile& weighted, std::string_view title) {
  const std::vector<Bar> bars = barsOf(weighted);
  const uint32_t rows = bars.back().row + 1;
  const uint32_t height = kHeaderHeight + rows * kRowHeight + kFooterHeight;
  std::string svg = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n";
  svg += R"(<svg xmlns="http://www.w3.org/2000/svg" width="100%")" +
         xmlAttribute("height", std::to_string(height)) + ">\n";
  svg += "<title>" + escapeXml(title) + "</title>\n" + std::string(kStyle);
  svg += R"(<rect width="100%" height="100%" fill="#fff"/><text id="heading" x="1%" y="26">)" +
         escapeXml(title) + "</text>\n";
  svg += R"(<text class="note" x="1%" y="46">Width is )" + std::string(weighted.unit()) +
         ". Each function stands on its caller, and its own lines are blue. Click a bar to zoom.</text>\n";
  svg += R"(<svg x="1%" width="98%")" + xmlAttribute("y", std::to_string(kHeaderHeight)) + ">\n";
  for (const Bar& bar : bars) svg += drawBar(weighted, bar, rows);
  svg += "</svg>\n";
  svg +=
      R"(<text id="details" class="note" x="1%")" + xmlAttribute("y", std::to_string(height - 10)) + "/>\n";
  return svg.append(kScript).append("</svg>\n");
}

}  // namespace cvm
