"""The program that each command adds itself to."""

from importlib.metadata import version
from typing import Annotated, Any

import typer
from typer.core import TyperGroup

NAME = "spacy-hmm-tagger"


class _PlainHelp(TyperGroup):
    """Left alone, Typer cuts summaries off and shows Python's types beside the parameters."""

    def get_command(self, ctx: Any, cmd_name: str) -> Any:
        command: Any = super().get_command(ctx, cmd_name)
        if command is not None:
            command.short_help = " ".join(command.help.split("\n\n")[0].split())
            for parameter in command.params:
                if parameter.param_type_name == "argument":
                    parameter.display_type_rich = lambda ctx: None
                elif not (parameter.metavar or parameter.is_flag):
                    parameter.metavar = parameter.name.upper()
        return command


app = typer.Typer(
    name=NAME,
    cls=_PlainHelp,
    help="Train, run and inspect HMM and Brill part-of-speech taggers.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)


def _show_version(is_asked: bool) -> None:
    if is_asked:
        typer.echo(f"{NAME} {version(NAME)} (spaCy {version('spacy')})")
        raise typer.Exit


@app.callback()
def _program(
    _version: Annotated[
        bool,
        typer.Option(
            "--version", callback=_show_version, is_eager=True, help="Show the version and exit."
        ),
    ] = False,
) -> None:
    pass
