"""The docs: every shown session runs and prints what is shown, and every link leads somewhere."""

import os
import re
import subprocess
from urllib.parse import unquote

import harness

PAGES = sorted([*harness.PROJECT.glob("*.md"), *harness.PROJECT.glob("docs/*.md")])


def anchors(page):
    titles = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in titles}


class Docs(harness.CommandTest):
    def test_the_sessions_print_what_is_shown(self):
        """A shown line is the beginning of a line of the output."""
        path = f"{harness.HAMCOVER.parent}{os.pathsep}{os.environ['PATH']}"
        ran = 0
        for page in PAGES:
            text = "".join(re.findall(r"```console\n(.*?)```", page.read_text("utf-8"), re.DOTALL))
            for session in re.split(r"^\$ ", text, flags=re.MULTILINE)[1:]:
                command, *shown = session.splitlines()
                done = subprocess.run(
                    command,
                    shell=True,
                    cwd=self.folder,
                    env={**os.environ, "PATH": path},
                    capture_output=True,
                    text=True,
                )
                self.assertIn(done.returncode, (0, 1), f"{command}: {done.stderr}")
                for line in shown:
                    self.assertIn(f"\n{line}", f"\n{done.stdout}", f"{page.name}: {command}")
                ran += 1
        self.assertGreater(ran, 10)

    def test_no_link_is_dead(self):
        for page in PAGES:
            text = re.sub(r"```.*?```|`[^`\n]*`", "", page.read_text("utf-8"), flags=re.DOTALL)
            for name, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", text):
                target = page.parent / unquote(name) if name else page
                self.assertTrue(target.exists(), f"{page.name}: {name}")
                self.assertTrue(not anchor or anchor in anchors(target), f"{page.name}: {anchor}")


if __name__ == "__main__":
    harness.main()
