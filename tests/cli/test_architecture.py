"""Every #include follows the arrows in the table of docs/architecture.md."""
import re
import unittest

from harness import ROOT

ROW = re.compile(r"^\| `([\w/]+)/` \|.*\|([^|]*)\|$", re.MULTILINE)
INCLUDE = re.compile(r'^#include "(.+/.+)"', re.MULTILINE)
ARROWS = {folder: re.findall(r"`([\w/]+?)/?`", uses)
          for folder, uses in ROW.findall((ROOT / "docs/architecture.md").read_text(encoding="utf-8"))}


def room_of(path: str) -> str:
    """The innermost folder of the table that holds a file."""
    return max((folder for folder in ARROWS if path.startswith(f"{folder}/")), key=len, default=path)


def reach_of(room: str) -> set[str]:
    """A room, and all that it may use through others. A cycle in the table makes this fail."""
    return {room}.union(*map(reach_of, ARROWS[room]))


class Architecture(unittest.TestCase):
    def test_includes_point_one_way(self) -> None:
        self.assertLessEqual({"runtime", "vm", "compiler", "stdlib", "host", "tools"}, set(ARROWS))
        sources = {path for folder in ARROWS for path in (ROOT / folder).rglob("*") if path.suffix in (".h", ".cpp")}
        wrong = [f"{name} includes {header}"
                 for path in sorted(sources) for name in [str(path.relative_to(ROOT))]
                 for header in INCLUDE.findall(path.read_text(encoding="utf-8"))
                 if room_of(header) not in reach_of(room_of(name))]
        self.assertEqual(wrong, [])
