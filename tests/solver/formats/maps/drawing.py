"""Small maps, written from a few words."""

import json

#: A thousandth of a degree northwards, in metres.
STEP = 111.195


def node(name, north, east=0):
    """At so many thousandths of a degree from where the equator meets 30° E."""
    return f'<node id="{name}" version="1" lat="{north / 1000:.7f}" lon="{30 + east / 1000:.7f}"/>'


def way(name, nodes, tags="highway=residential", version=1):
    refs = "".join(f'<nd ref="{each}"/>' for each in nodes)
    return f'<way id="{name}" version="{version}">{refs}{tags_of(tags)}</way>'


def tags_of(text):
    pairs = (tag.partition("=") for tag in text.split("|"))
    return "".join(f'<tag k="{key}" v="{value}"/>' for key, _, value in pairs)


def relation(members, tags, name=1, version=1):
    """``members`` is as in "w12 n2 w23": from, via and to, with + between several of one role."""
    written = "".join(
        f'<member type="{"way" if each[0] == "w" else "node"}" ref="{each[1:]}" role="{role}"/>'
        for role, several in zip(("from", "via", "to"), members.split(), strict=False)
        for each in several.split("+")
    )
    tags = tags if "type=" in tags else f"type=restriction|{tags}"
    return f'<relation id="{name}" version="{version}">{written}{tags_of(tags)}</relation>'


def osm(*parts):
    return "\n".join(
        ['<?xml version="1.0" encoding="UTF-8"?>', '<osm version="0.6">', *parts, "</osm>"]
    )


def line(points, kind="LineString", **properties):
    geometry = {"type": kind, "coordinates": points}
    return {"type": "Feature", "properties": properties, "geometry": geometry}


def geojson(*features, **members):
    return json.dumps({"type": "FeatureCollection", **members, "features": features})


#: Two avenues from south to north, three streets across them, and a lane that only leads out.
#:
#:     5 - 6 > 7
#:     3 - 4
#:     1 - 2
TOWN = osm(
    *(node(1 + 2 * row + side, 2 * row, 2 * side) for row in range(3) for side in range(2)),
    node(7, 4, 3),
    node(8, 1, -0.5),
    way(1, [1, 8, 3, 5], "highway=residential|name=West Avenue"),
    way(2, [2, 4, 6], "highway=residential|name=East Avenue|maxspeed=40"),
    way(3, [1, 2], "highway=residential|name=First Street"),
    way(4, [3, 4], "highway=residential|name=Mäki &amp; Sons Street"),
    way(5, [5, 6], "highway=living_street|name=Third &lt;b&gt; Street"),
    way(6, [6, 7], "highway=service|name=Exit Lane|oneway=yes"),
)
