"""The `brill_tagger` factory. Every spaCy program imports this, so it must stay light."""

from spacy.language import Language
from spacy.pipeline import Pipe
from spacy.tokens import Doc

from ...brill.settings import Settings
from ..factories import SCORE_WEIGHTS, TAGGER_SCORER, Scorer, factory


@factory(
    "brill_tagger",
    assigns=["token.tag", "token.pos"],
    scorer=TAGGER_SCORER,
    default_score_weights=SCORE_WEIGHTS,
)
def make_brill_tagger(
    nlp: Language,
    name: str,
    start: str | None = None,
    templates: str | list[str] = Settings.templates,
    unknown_templates: str | list[str] = Settings.unknown_templates,
    min_gain: int | None = Settings.min_gain,
    min_precision: float | None = Settings.min_precision,
    max_rules: int = Settings.max_rules,
    changes: str = Settings.changes,
    valid_tags: bool = Settings.valid_tags,
    folds: int = Settings.folds,
    overwrite: bool = False,
    trace: bool = False,
    scorer: Scorer | None = None,
) -> Pipe:
    from .tagger import BrillTagger

    settings = Settings(
        templates, unknown_templates, min_gain, min_precision, max_rules, changes, valid_tags, folds
    )
    return BrillTagger(nlp, name, start, settings, overwrite=overwrite, trace=trace, scorer=scorer)


@Language.component("preset_tag_keeper")
def keep_preset_tags(doc: Doc) -> Doc:
    """Put before a tagger of another kind, so that rules can tell the user's tags from its own."""
    from ..arrays.notes import note_presets_of

    return note_presets_of(doc)
