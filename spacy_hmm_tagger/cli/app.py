"""The program that each command adds itself to."""

import typer

app = typer.Typer(
    name="spacy-hmm-tagger",
    help="Train, run and inspect HMM and Brill part-of-speech taggers.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)


@app.callback()
def _program() -> None:
    pass
