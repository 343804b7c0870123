"""``python -m stabrad_tui`` is the ``stabrad`` command."""

from stabrad_tui.cli import main

if __name__ == "__main__":
    main()
