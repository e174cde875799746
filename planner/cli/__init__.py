"""The `harvest` command: parse, call, print."""


def start() -> None:
    """Ctrl-C may come while the command is still loading, before there is anything to say."""
    try:
        from planner.cli.startup import sparing_collections

        with sparing_collections():
            from planner.cli.app import main

            main()
    except KeyboardInterrupt:
        raise SystemExit(130) from None
