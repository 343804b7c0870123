import re
from pathlib import Path

import pytest

from solver.formats.maps.osm.profiles import PROFILES, Access
from solver.formats.maps.osm.speeds import CAR_SPEEDS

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
service service=emergency_access                         -  <> <>
service service=emergency_access access=yes              -  <> <>
service service=emergency_access motor_vehicle=yes       <> <> <>
none route=ferry                                         <> <> <>
none route=ferry foot=yes                                -  <> <>
none route=ferry foot=yes motorcar=yes bicycle=no        <> -  <>
none route=ferry access=private                          -  -  -
none route=bus                                           -  -  -
"""
#: A node's tags, and then whether it is open, for access only or closed to each of them.
NODES = """
barrier=gate                                             o o o
barrier=lift_gate access=private                         x x x
barrier=gate access=no foot=yes                          x x o
barrier=gate locked=yes                                  x x x
barrier=gate motor_vehicle=destination                   d o o
barrier=toll_booth                                       o o o
barrier=bollard                                          x o o
barrier=bollard motorcar=yes                             o o o
barrier=block bicycle=no                                 x x o
barrier=cycle_barrier bicycle=dismount                   x o o
barrier=kerb                                             o o o
barrier=kerb kerb=raised                                 x o o
barrier=stile                                            x x o
barrier=fence                                            x x x
access=private                                           x x x
highway=crossing bicycle=no                              o o o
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


@pytest.mark.parametrize("rule", NODES.strip().splitlines(), ids=lambda rule: rule[:56].strip())
def test_barriers_and_access_on_nodes(rule):
    *tags, car, bike, foot = rule.split()
    marks = {Access.OPEN: "o", Access.DESTINATION: "d", Access.CLOSED: "x"}
    for profile, expected in zip(PROFILES.values(), (car, bike, foot), strict=True):
        pairs = (tag.split("=") for tag in tags)
        known = {key: value for key, value in pairs if key in profile.node_keys}
        assert marks[profile.passage(known)] == expected


@pytest.mark.parametrize(
    ("written", "speed"),
    [
        *[("80", 80), ("7.5", 7.5), ("50 km/h", 50), ("25mph", 40.2336), ("10 knots", 18.52)],
        *[("FI:urban", 50), ("RU:urban", 60), ("DE:rural", 100), ("BE-VLG:rural", 70)],
        *[("FR:zone30", 30), ("GB:nsl_single", 96.56064), ("GB:zone20", 32.18688)],
    ],
)
def test_a_car_goes_at_the_limit(written, speed):
    use = use_of("car", "primary", {"maxspeed": written})
    assert (use.speeds[0], use.assumed[0]) == (pytest.approx(speed), False)


@pytest.mark.parametrize(
    "written", ["", "none", "signals", "DE:motorway", "XX:odd", "0", "50;30", "-5"]
)
def test_a_limit_that_is_no_number_is_assumed(written):
    use = use_of("car", "primary", {"maxspeed": written})
    assert (use.speeds[0], use.assumed[0]) == (CAR_SPEEDS["primary"], True)


def test_the_docs_give_the_assumed_speeds():
    page = (Path(__file__).parents[4] / "docs" / "maps.md").read_text(encoding="utf-8")
    written = {}
    for name, speed, link in re.findall(r"(?m)^\| `(\w+)` \| (\d+) \| ?(\d*) \|$", page):
        written |= {name: int(speed)} | ({f"{name}_link": int(link)} if link else {})
    assert written == CAR_SPEEDS
