"""Make the pictures in docs/images from real checks of the sample data.

Needs Chromium on the PATH and Playwright: pip install '.[browser]'
"""

import argparse
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


def plagcheck(*arguments: str | Path) -> None:
    done = subprocess.run([sys.executable, "-m", "plagcheck", *arguments, "--quiet"], cwd=ROOT)
    if done.returncode not in (0, 1):
        sys.exit(done.returncode)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, default=ROOT / "docs/images")
    images = parser.parse_args().folder
    try:
        from playwright.sync_api import sync_playwright
    except ImportError:
        sys.exit("Error: Playwright is not installed. Run: pip install '.[browser]'")
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if chromium is None:
        sys.exit("Error: there is no chromium on the PATH. Install it with the system's packages")

    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        report, checked = Path(folder, "class.html"), Path(folder, "report.html")
        plagcheck("check", "data/suspects", "--against", "data/corpus", "-o", checked)
        plagcheck("pairs", "data/download", "--against", "data/readings", "-o", report)
        browser = playwright.chromium.launch(executable_path=chromium)
        page = browser.new_page(viewport={"width": 1200, "height": 860}, color_scheme="light")
        page.goto(report.as_uri())
        page.screenshot(path=images / "class.png")
        page.set_viewport_size({"width": 1360, "height": 860})
        page.get_by_role("link", name="Cleo Placeholder and Ada Example").click()
        page.mouse.move(0, 0)
        page.screenshot(path=images / "case.png")
        page.set_viewport_size({"width": 1360, "height": 1130})
        page.goto(checked.as_uri())
        page.get_by_role("link", name="copied.txt").click()
        page.locator("mark.reworded").first.click()
        page.mouse.move(0, 0)
        page.evaluate("scrollTo(0, 0)")
        page.screenshot(path=images / "report.png")
        programs = Path(folder, "code.html")
        plagcheck(
            "pairs", "data/programs", "--code", "--template", "data/starter.py", "-o", programs
        )
        page.set_viewport_size({"width": 1500, "height": 1000})
        page.goto(programs.as_uri())
        page.get_by_role("link", name="library-05.py").first.click()
        page.mouse.move(0, 0)
        page.screenshot(path=images / "code.png")
        serving = [sys.executable, "-m", "plagcheck", "serve", folder, "--port", "0", "--no-open"]
        with subprocess.Popen(serving, stdout=subprocess.PIPE, text=True) as server:
            try:
                page.set_viewport_size({"width": 1100, "height": 1000})
                page.goto(server.stdout.readline().split()[-1])
                page.get_by_role("button", name="Load the sample class").click()
                page.get_by_text("Added 8 hand-ins").wait_for()
                page.screenshot(path=images / "serve.png", full_page=True)
            finally:
                server.terminate()
    print(f"Wrote class.png, case.png, report.png, code.png and serve.png to {images}")


if __name__ == "__main__":
    main()
