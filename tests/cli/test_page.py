"""Opens the page as a local file in headless Chromium, at a phone's width."""

import html
import json
import os
import re
import shutil
import subprocess
import unittest
from urllib.parse import unquote, urlparse

import harness
from store_case import PERFECT_NAME, StoreTest

BROWSER = shutil.which("chromium") or shutil.which("chromium-browser")
FOLDER = "a<script>&b #1"

# Added to the page: uses it as a reader would, and leaves what it saw in the title.
READER = """<script>
const count = (selector) => document.querySelectorAll(selector).length;
const choose = (select, value) => {
  select.value = value;
  select.dispatchEvent(new Event("change", { bubbles: true }));
};
const form = document.getElementById("filters").elements;
document.documentElement.style.width = "360px";
const seen = { cells: count("td button"), grids: count("table"), gains: count("#gain circle") };
seen.family = count("#family .series-sphere circle");
seen.overflow = document.body.scrollWidth > 360;
choose(form.q, "21");
choose(form.n, "3");
choose(form.show, "exact");
seen.filtered = count("td button");
choose(form.q, "4^1,2^4");
choose(form.n, "");
choose(form.show, "records");
seen.records = count("td button");
choose(form.show, "");
document.querySelector("td button").click();
seen.details = document.querySelector("dialog[open]").innerText;
seen.link = document.querySelector("dialog a").href;
document.title = JSON.stringify(seen);
</script>"""


# Opens every cell, and leaves all its links and the number of commands in the title.
VISITOR = """<script>
const links = new Set();
let offered = 0;
const buttons = document.querySelectorAll("td button");
for (const button of buttons) {
  button.click();
  offered += /hamcover construct|too many to list/.test(byId("details-body").textContent);
  document.querySelectorAll("a[href]").forEach((link) => links.add(link.href));
}
document.title = JSON.stringify({ cells: buttons.length, offered, links: [...links] });
</script>"""


class Page(StoreTest):
    def page(self):
        self.store(folder=FOLDER)
        return self.hamcover("table --format html --store", FOLDER).stdout

    def test_it_needs_no_other_file_and_keeps_paths_as_text(self):
        text = self.page()
        self.assertNotRegex(text, r"\bsrc=|@import|url\(|href=\"(?!#|data:)")
        self.assertNotIn("a<script>", text)

    def browse(self, text, script):
        page = self.write("table.html", text.replace("</body>", script + "</body>"))
        options = "--headless --no-sandbox --disable-gpu --disable-background-networking --dump-dom"
        command = [
            BROWSER,
            *options.split(),
            f"--user-data-dir={self.folder}/profile",
            page.as_uri(),
        ]
        done = subprocess.run(command, capture_output=True, text=True, timeout=120)
        return json.loads(html.unescape(re.search("<title>(.*?)</title>", done.stdout)[1]))

    @unittest.skipUnless(BROWSER, "Chromium is not installed")
    def test_every_cell_offers_its_code_and_no_link_is_dead(self):
        del os.environ["HAMCOVER_RECORDS"]
        seen = self.browse(self.hamcover("table --format html").stdout, VISITOR)
        self.assertEqual((seen["cells"], seen["offered"]), (1505, 1505))
        self.assertGreater(len(seen["links"]), 500)
        for link in map(urlparse, seen["links"]):
            self.assertTrue(link.scheme == "file" and os.path.exists(unquote(link.path)), link)

    @unittest.skipUnless(BROWSER, "Chromium is not installed")
    def test_in_a_browser(self):
        seen = self.browse(self.page(), READER)
        self.assertGreater(seen["cells"], 1145)
        self.assertGreater(seen["grids"], 20)
        self.assertGreater(seen["gains"], 26)
        self.assertGreater(seen["family"], 10)
        self.assertEqual((seen["filtered"], seen["overflow"]), (3, False))
        self.assertEqual(seen["records"], 0)
        self.assertNotIn("Our record", seen["details"])
        self.assertIn(f"{FOLDER}/{PERFECT_NAME}", seen["details"])
        self.assertEqual(seen["link"], (self.folder / FOLDER / PERFECT_NAME).as_uri())


if __name__ == "__main__":
    harness.main()
