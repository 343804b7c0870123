"""Judges a car's route by an OpenStreetMap file itself. It shares no code with the solver.

A route is a list of positions, bends included, so that another router's can be judged too.
"""

from collections import defaultdict
from itertools import groupby, pairwise

import networkx as nx
import osmium

ACCESS = "motorcar", "motor_vehicle", "vehicle", "access"
STREETS = "motorway", "trunk", "primary", "secondary", "tertiary", "unclassified", "residential"
STREETS += "living_street", "service", "road"


def access(tags):
    return next((tags[key] for key in ACCESS if key in tags), None)


def is_open(tags):
    is_street = tags.get("highway", "").removesuffix("_link") in STREETS
    return is_street and access(tags) in (None, "yes", "designated", "permissive")


class RoadRules:
    def __init__(self, file):
        self.position, self.barriers, self.tags = {}, set(), {}
        #: The ways that join two positions, each with whether it is drawn in that direction.
        self.ways_of = defaultdict(dict)
        #: By their ``from`` way: the kind, the ``via`` node or ways, and the ``to`` ways.
        self.restrictions = defaultdict(list)
        for each in osmium.FileProcessor(file):
            {"n": self._node, "w": self._way, "r": self._relation}[each.type_str()](each)
        #: Where one can drive to and fro on open streets. The rest may lie behind limited ones.
        self.core = max(nx.strongly_connected_components(nx.DiGraph(self._open_steps())), key=len)

    def _open_steps(self):
        for step, ways in self.ways_of.items():
            if None not in step and self.barriers.isdisjoint(step):
                for way, is_along in ways.items():
                    if is_open(self.tags[way]) and not self._is_wrong_way(way, is_along):
                        yield step

    def _node(self, node):
        self.position[node.id] = node.location.x, node.location.y
        if barrier := node.tags.get("barrier"):
            stated = access(node.tags)
            if stated in ("no", "private") or (not stated and barrier in ("bollard", "block")):
                self.barriers.add(self.position[node.id])

    def _way(self, way):
        if "highway" in way.tags or way.tags.get("route") == "ferry":
            self.tags[way.id] = dict(way.tags)
            for a, b in pairwise(self.position.get(node.ref) for node in way.nodes):
                self.ways_of[a, b][way.id], self.ways_of[b, a][way.id] = True, False

    def _relation(self, relation):
        tags, members = relation.tags, defaultdict(list)
        kind = next(filter(None, (tags.get(f"restriction:{key}") for key in ACCESS)), None)
        kind = kind or tags.get("restriction", "")
        if not kind.startswith(("no_", "only_")) or set(ACCESS) & {
            *tags.get("except", "").split(";")
        }:
            return
        for member in relation.members:
            members[member.role, member.type].append(member.ref)
        node = self.position.get(next(iter(members["via", "n"]), None))
        via, ends = members["via", "w"], members["to", "w"]
        # An extract may lack some of the members, and no car can obey a sign into a closed street.
        is_whole = (node or via) and ends and all(way in self.tags for way in via + ends)
        if is_whole and all(access(self.tags[way]) != "no" for way in ends):
            for start in members["from", "w"]:
                self.restrictions[start].append((kind, node, via, ends))

    def breaches(self, line):
        """The kinds of rule that it breaks."""
        line, found = [point for point, _ in groupby(line)], set()
        ways = [self.ways_of[step] for step in pairwise(line)]
        assert all(ways), "The route leaves the roads of the file."
        if any(self._turns_wrongly(line, ways, at) for at in range(1, len(ways))):
            found.add("a forbidden turn")
        if any(all(map(self._is_wrong_way, each, each.values())) for each in ways):
            found.add("the wrong way")
        if any(
            b in self.barriers and a != c for a, b, c in zip(line, line[1:], line[2:], strict=False)
        ):
            found.add("a barrier")
        public = [at for at, step in enumerate(pairwise(line)) if self.core.issuperset(step)]
        between = ways[public[0] : public[-1]] if public else []
        if any(all(access(self.tags[way]) == "destination" for way in each) for each in between):
            found.add("through a street for access only")
        return found

    def _is_wrong_way(self, way, is_along):
        tags = self.tags[way]
        one_way = tags.get("oneway", "yes" if tags.get("junction") == "roundabout" else "no")
        return one_way == ("-1" if is_along else "yes")

    def _turns_wrongly(self, line, ways, at):
        """Whether a restriction starts with the step into ``line[at]``, and the route breaks it."""
        for start in ways[at - 1]:
            for kind, node, via, ends in self.restrictions.get(start, ()):
                after, taken = at, set()
                while after < len(ways) and (on := ways[after].keys() & via):
                    after, taken = after + 1, taken | on
                if after == len(ways) or not (taken if via else node == line[at]):
                    continue
                follows = taken == set(via) and not ways[after].keys().isdisjoint(ends)
                # To go on along the same way is no U-turn.
                if kind == "no_u_turn" and ends == [start] and not via:
                    follows = line[at + 1] == line[at - 1]
                if follows == kind.startswith("no_"):
                    return True
        return False
