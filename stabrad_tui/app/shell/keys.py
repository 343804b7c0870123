"""The bindings as the footer, the help and the palette show them."""

from collections.abc import Sequence

from textual.binding import ActiveBinding, Binding

from stabrad_tui.app.shell.sheet import TextSheet

#: The bindings that end the footer at any width, by their ids.
_ALWAYS_SHOWN = ("open", "save", "back", "palette", "help", "quit")


def key_text(binding: Binding) -> str:
    return binding.key_display or binding.key.split(",")[0]


def explained(owner: object) -> list[Binding]:
    """The bindings of a screen or a pane that have a tooltip."""
    declared = (each for kind in type(owner).__mro__ for each in vars(kind).get("BINDINGS", ()))
    return [each for each in declared if isinstance(each, Binding) and each.tooltip]


def for_footer(
    active: dict[str, ActiveBinding], first_ids: Sequence[str], sheet: TextSheet
) -> dict[str, ActiveBinding]:
    """As many as fit on the sheet: first the named ones, and then the rest."""
    by_action = {each.binding.action: key for key, each in reversed(active.items())}
    keys = [key for key in active if active[key].binding.show and key in by_action.values()]
    ids = {key: active[key].binding.id or key for key in keys}
    last = [key for name in _ALWAYS_SHOWN for key in keys if ids[key] == name]
    first = [key for name in first_ids for key in keys if ids[key] == name]

    def width(key: str) -> int:
        binding = active[key].binding
        return sheet.measure(key_text(binding), " ", binding.description, "  ")

    room, shown = sheet.width - sum(map(width, last)), []
    while room < 0 and last:
        room += width(last.pop(0))
    for key in dict.fromkeys([*first, *keys]):
        if ids[key] not in _ALWAYS_SHOWN and width(key) <= room:
            room -= width(key)
            shown.append(key)
    return {key: active[key] for key in (*shown, *last)}
