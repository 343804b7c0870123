import re
from pathlib import Path

import pytest

from solver.formats.maps.osm.profiles import CAR_SPEEDS, PROFILES

#: The tags, and then the directions for a car, a bicycle and a walker.
RULES = """
residential                                              <> <> <>
residential oneway=yes                                   >  >  <>
residential oneway=true                                  >  >  <>
residential oneway=-1                                    <  <  <>
residential oneway=reversible                            -  -  <>
residential oneway=alternating                           <> <> <>
residential oneway=yes oneway:bicycle=no                 >  <> <>
residential oneway=yes cycleway:left=opposite_lane       >  <> <>
residential oneway=yes bicycle:backward=yes              >  <> <>
residential oneway:motor_vehicle=yes                     >  <> <>
residential motor_vehicle:forward=no                     <  <> <>
residential junction=roundabout                          >  >  <>
residential junction=roundabout oneway=no                <> <> <>
residential area=yes                                     -  <> <>
motorway                                                 >  -  -
motorway access=yes                                      >  -  -
motorway oneway=no                                       <> -  -
motorway bicycle=yes                                     >  >  -
motorway_link                                            <> -  -
trunk motorroad=yes                                      <> -  -
service access=private                                   -  -  -
service access=destination                               <> <> <>
service access=no vehicle=yes                            <> <> -
service access=yes vehicle=no                            -  -  <>
service vehicle=no motor_vehicle=yes                     <> -  <>
service motor_vehicle=yes motorcar=no                    -  <> <>
service access=no foot=yes                               -  -  <>
service motor_vehicle=delivery;destination               <> <> <>
primary bicycle=use_sidepath                             <> -  <>
track                                                    -  <> <>
track motor_vehicle=yes                                  <> <> <>
path                                                     -  <> <>
footway                                                  -  -  <>
footway access=yes                                       -  -  <>
footway bicycle=yes oneway:foot=yes                      -  <> >
cycleway                                                 -  <> -
cycleway foot=designated oneway=yes                      -  >  <>
steps bicycle=yes                                        -  -  <>
construction access=yes                                  -  -  -
"""


def use_of(name, highway, tags):
    # The reader hands a profile only the keys that it asks for.
    known = {key: value for key, value in tags.items() if key in PROFILES[name].keys}
    return PROFILES[name].use({"highway": highway, **known})


@pytest.mark.parametrize("rule", RULES.strip().splitlines(), ids=lambda rule: rule[:56].strip())
def test_access_and_direction(rule):
    highway, *tags, car, bike, foot = rule.split()
    uses = [use_of(name, highway, dict(tag.split("=") for tag in tags)) for name in PROFILES]
    found = ["<" * bool(use.speeds[1]) + ">" * bool(use.speeds[0]) if use else "-" for use in uses]
    assert found == [car, bike, foot]


@pytest.mark.parametrize(
    ("written", "speed"),
    [("80", 80), ("7.5", 7.5), ("50 km/h", 50), ("25mph", 40.2336), ("10 knots", 18.52)],
)
def test_a_car_goes_at_the_limit(written, speed):
    use = use_of("car", "primary", {"maxspeed": written})
    assert (use.speeds[0], use.assumed[0]) == (pytest.approx(speed), False)


@pytest.mark.parametrize("written", ["", "none", "signals", "FI:urban", "0", "50;30", "-5"])
def test_a_limit_that_is_no_number_is_assumed(written):
    use = use_of("car", "primary", {"maxspeed": written})
    assert (use.speeds[0], use.assumed[0]) == (CAR_SPEEDS["primary"], True)


def test_the_docs_give_the_assumed_speeds():
    page = (Path(__file__).parents[4] / "docs" / "maps.md").read_text(encoding="utf-8")
    written = {}
    for name, speed, link in re.findall(r"(?m)^\| `(\w+)` \| (\d+) \| ?(\d*) \|$", page):
        written |= {name: int(speed)} | ({f"{name}_link": int(link)} if link else {})
    assert written == CAR_SPEEDS
