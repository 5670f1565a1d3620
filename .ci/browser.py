"""Opens an HTML report in headless Chromium, wide and narrow, sorts its grid and opens a detail.

Usage: python3 .ci/browser.py PROGRAM
"""

import html
import json
import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

HOSTILE = "<script>document.title='hacked'</script>|`x`"

# The report stays as it was written. A second page frames it, clicks in it, and writes down what it saw.
DRIVER = """<!DOCTYPE html><pre id="seen"></pre><iframe src="report.html" width="WIDTH" height="800" onload="
const page = this.contentDocument, grid = page.getElementById('grid');
const names = () => [...grid.tBodies[0].rows].map((row) => row.cells[0].textContent);
const sort = (column) => (grid.tHead.rows[0].cells[column].querySelector('button').click(), names());
const opened = () => [...page.querySelectorAll('details[open] summary b')].map((name) => name.textContent);
const seen = { given: names(), closed: opened(), by_name: sort(0), rising: sort(2), falling: sort(2) };
grid.tBodies[0].rows[1].querySelector('td.fail a').click();
seen.opened = opened();
seen.plots = [...page.querySelectorAll('details[open] svg')].filter((plot) => plot.clientHeight > 100).length;
seen.overflow = page.documentElement.scrollWidth - page.documentElement.clientWidth;
seen.fetched = this.contentWindow.performance.getEntriesByType('resource').length;
seen.title = page.title;
document.getElementById('seen').textContent = JSON.stringify(seen);
"></iframe>"""


def observe(folder: Path, width: int) -> dict[str, object]:
    driver = folder / "driver.html"
    driver.write_text(DRIVER.replace("WIDTH", str(width)))
    quiet = "disable-gpu disable-quic no-first-run disable-background-networking disable-component-update disable-sync"
    flags = ["headless", "dump-dom", "allow-file-access-from-files", f"user-data-dir={folder / str(width)}"]
    flags += quiet.split() + ["no-sandbox"] * (os.geteuid() == 0)
    command = ["chromium", *(f"--{flag}" for flag in flags), driver.as_uri()]
    dom = subprocess.run(command, capture_output=True, text=True, check=True, timeout=120).stdout
    seen = re.search(r'<pre id="seen">(.+?)</pre>', dom)
    assert seen, dom
    return json.loads(html.unescape(seen[1]))


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        run = "run --gen r250,mt19937,glibc --test directed-walk:numbers=1e7 --format json"
        results = json.loads(subprocess.check_output([sys.argv[1], *run.split()]))
        results["generators"][0]["name"] = HOSTILE
        (folder / "results.json").write_text(json.dumps(results))
        subprocess.check_output([sys.argv[1], "report", "results.json", "--out", "report.html"], cwd=folder)
        expected = {
            "given": [HOSTILE, "mt19937", "glibc"],
            "closed": [],
            "by_name": [HOSTILE, "glibc", "mt19937"],
            "rising": [HOSTILE, "glibc", "mt19937"],
            "falling": ["mt19937", "glibc", HOSTILE],
            "opened": ["glibc"],
            "plots": 2,
            "overflow": 0,
            "fetched": 0,
            "title": "prng-bench: suite custom, seed 1",
        }
        for width in (1280, 360):
            seen = observe(folder, width)
            assert seen == expected, seen
            print(f"browser: the grid sorts and a detail opens at {width} pixels")


if __name__ == "__main__":
    main()
