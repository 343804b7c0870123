"""Makes screenshot.svg from a real run of the app: ``python docs/screenshot.py``."""

import asyncio
import html
import os
import re
from pathlib import Path

from stabrad_tui.app.plot.canvas import BRAILLE, DOTS
from stabrad_tui.app.run_screen import RunScreen
from stabrad_tui.app.shell.terminal_app import TerminalApp
from stabrad_tui.options.settings import Settings

SETTINGS = Settings(sample="map", errors="relative", population=5, generations=10, seed=5)
SIZE = (132, 38)
TEXT = re.compile(r'<text class="(\S+)" x="(\S+)" y="(\S+)" textLength="(\S+)"[^>]*>([^<]+)</text>')
WEB_FONT = re.compile(r"\s*@font-face \{.*?\}", re.DOTALL)


async def screenshot() -> str:
    screen = RunScreen(SETTINGS)
    app = TerminalApp(screen)
    async with app.run_test(size=SIZE) as pilot:
        # A second run, with a larger population, and the results in focus.
        for key in "2p":
            await pilot.press(key)
            while screen.session.busy:
                await pilot.pause(0.1)
        await pilot.pause()
        return app.export_screenshot(title="stabrad --sample map --errors relative", simplify=True)


def on_the_grid(text: re.Match[str]) -> str:
    """Each character in its own cell, and Braille as dots, so that any font will do."""
    style, left, base, length, content = text.groups()
    characters = html.unescape(content)
    cell = float(length) / len(characters)
    places, letters, dots = [], [], []
    for index, character in enumerate(characters):
        x = float(left) + index * cell
        if ord(character) >> 8 == BRAILLE >> 8:
            dots += [
                f'<circle class="{style}" cx="{x + (column + 0.5) * cell / 2:.1f}" '
                f'cy="{float(base) + (row - 2.5) * cell / 2:.1f}" r="1.4"/>'
                for row, bits in enumerate(DOTS)
                for column, bit in enumerate(bits)
                if ord(character) & bit
            ]
        elif not character.isspace():
            places.append(f"{x:.1f}")
            letters.append(html.escape(character))
    written = f'<text class="{style}" x="{" ".join(places)}" y="{base}">{"".join(letters)}</text>'
    return (written if letters else "") + "".join(dots)


if __name__ == "__main__":
    os.environ.pop("NO_COLOR", None)
    os.environ["STABRAD_THEME"] = "dark"
    picture = TEXT.sub(on_the_grid, WEB_FONT.sub("", asyncio.run(screenshot())))
    picture = picture.replace("Fira Code", "DejaVu Sans Mono, Menlo, Consolas")
    Path(__file__).with_name("screenshot.svg").write_text(picture, encoding="utf-8")
