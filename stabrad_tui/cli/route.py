"""``stabrad route``."""

from dataclasses import replace

from stabrad_tui.cli.options import takes_settings
from stabrad_tui.cli.run import RunOutputs, ask
from stabrad_tui.options.settings import ADVICE_HELP, ROUTE_OPTIONS, Settings

EXAMPLES = """[bold]Examples[/]

stabrad route --sample town
stabrad route city.osm.pbf -s "Central Station" -t "Mill Road 12" --profile bike
stabrad route city.osm.pbf -s "60.17, 24.94" -t Kaivopuisto --via Bulevardi -o route.svg
stabrad route roads.csv -s Turku -t Helsinki --scenarios 'day_*' --no-ui"""


@takes_settings(*ROUTE_OPTIONS, **ADVICE_HELP)
def route(settings: Settings, outputs: RunOutputs) -> None:
    """Which route should I take, and how long should I allow?

    Finds the best legal route between two places, and says what it may lose if each road is somewhat slower or faster than thought, which other routes then win, and where it is weak.
    """  # noqa: E501
    ask(replace(settings, advise=True), outputs)
