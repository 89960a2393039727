"""``neurocore player``."""

from typing import Annotated

import typer

from neurocore.cli import options

app = typer.Typer(help="Add, list and show players.", no_args_is_help=True)


@app.command()
def add(
    name: Annotated[str, typer.Argument(help="The player's name.")],
    notes: Annotated[str, typer.Option(help="Anything worth remembering.")] = "",
    goal: Annotated[options.Goal, typer.Option(help="What games reward.")] = (
        options.Goal.concentration
    ),
) -> None:
    """Add a player."""
    from neurocore.clinic.players import add_player

    player = add_player(name, notes, goal.value)
    print(f"Added {player.profile.name} in {player.path}")


@app.command("list")
def list_() -> None:
    """List the players' names."""
    from neurocore.clinic.players import list_players

    for player in list_players():
        print(player.profile.name)


@app.command()
def show(
    player: Annotated[str, typer.Argument(help=options.PLAYER_HELP)], json: options.Json = False
) -> None:
    """Show a player's profile, calibrations and sessions."""
    from neurocore.clinic.players import load_player
    from neurocore.clinic.sessions import list_sessions

    found = load_player(player)
    profile, sessions = found.profile, list_sessions(found)
    if json:
        paths = {"path": str(found.path), "sessions": [{"path": str(path)} for path in sessions]}
        options.print_json(profile.model_dump(mode="json") | paths)
        return
    print(f"Name      {profile.name}\nGoal      {profile.goal}\nNotes     {profile.notes or '-'}")
    print(f"Profile   {found.path}\nSessions  {len(sessions)}")
    for metric, calibration in profile.calibrations.items():
        print(f"\n{metric.capitalize()}, calibrated {calibration.date} on {calibration.headset}")
        print(f"  {calibration.describe()}\n  {calibration.reliability or 'reliability unknown'}")
