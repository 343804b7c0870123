"""``stabrad route``."""

from dataclasses import replace

from stabrad_tui.cli.options import takes_settings
from stabrad_tui.cli.run import RunOutputs, ask
from stabrad_tui.options.settings import ADVISING, INSTANCE, READING, Settings

EXAMPLES = """[bold]Examples[/]

stabrad route --sample town
stabrad route city.osm.pbf -s "Central Station" -t "Mill Road 12" --profile bike
stabrad route city.osm.pbf -s "60.17, 24.94" -t Kaivopuisto --via Bulevardi -o route.svg
stabrad route roads.csv -s Turku -t Helsinki --scenarios 'day_*' --no-ui"""


@takes_settings(
    *INSTANCE,
    *READING,
    *ADVISING,
    "require",
    route="Your own route: its nodes, or a file that lists them. If it loses, you are told why.",
    errors="relative (the default), absolute, or a column of uncertainties.",
    odds="How far each road may be off. By default 20%.",
    draws="How many sets of costs to draw. By default 2,000, and fewer on a long trip.",
    rivals="How many detours to list in JSON and CSV output. By default 5.",
    seed="Another seed gives other draws. By default 1.",
)
def route(settings: Settings, outputs: RunOutputs) -> None:
    """Which route should I take, and how long should I allow?

    Finds the best legal route between two places, and says what it may lose if each road is somewhat slower or faster than thought, which other routes then win, and where it is weak.
    """  # noqa: E501
    ask(replace(settings, advise=True), outputs)
