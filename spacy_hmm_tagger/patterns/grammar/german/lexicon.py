"""The German words that the grammar knows by name, in lower case."""

from ..roles import phrase_set, role_table, word_set


def verb_forms(weak: str, strong: str = "") -> frozenset[str]:
    """The forms of weak verbs, with some spellings that never occur, and the listed forms."""
    endings = ("e", "t", "et", "en", "n", "te", "ten", "ete", "eten")
    stems = [verb.removesuffix("n").removesuffix("e") for verb in weak.split()]
    forms = {stem + ending for stem in stems for ending in endings}
    forms |= {f"ge{stem}{ending}" for stem in stems for ending in ("t", "et")}
    return frozenset(forms) | word_set(strong)


ROLES = role_table(ADVERB="nicht")

# Noun phrases
DEGREE = word_set("sehr ganz ziemlich besonders äußerst recht so zu höchst überaus")
# Unlike "dieses" and "alles", these are never neuter nominatives.
GENITIVE_DETERMINERS = word_set(
    "des eines keines meines deines seines ihres unseres unsres unsers eures"
)
DEMONSTRATIVES = word_set(
    "diese dieser dieses jene jener jenes einige einzelne manche viele beide alle jede jeder jedes"
)
BEFORE_NOUN = word_set("dies dessen deren allerlei")
BEFORE_DETERMINER = word_set("all alle allen")
AFTER_ADJECTIVE = word_set("beiden vielen wenigen")  # "die letzten beiden Jahre"
AFTER_ARTICLE = AFTER_ADJECTIVE | {"eine", "meisten"}
ORDINALS = frozenset(
    stem + ending
    for stem in word_set("erst zweit dritt viert fünft sechst siebt acht neunt zehnt")
    for ending in ("e", "en")
)
CONTRACTIONS = {
    **{"im": "in", "am": "an", "vom": "von", "zum": "zu", "zur": "zu", "beim": "bei"},
    **{word + "s": word for word in ("in", "an", "auf", "durch", "für", "um", "über")},
}
WITH_DEM = word_set("im am vom zum beim")
WITH_ARTICLE = WITH_DEM | {"zur", "ins"}
ALSO_PREPOSITIONS = word_set("um während seit bis ohne statt wie als")
NAME_PARTICLES = word_set("van von de del della di da du la le bin ibn al el")
# These end many a name, and are no object without an article.
IN_NAMES = word_set(
    "university college school academy institute museum library company corporation association "
    "society foundation council party group league club team cup trophy award show records press "
    "news journal house hall hotel tower center centre station railway street road park hill "
    "city county valley bay river lake island verlag bank stadion"
)
ACADEMIC_TITLES = word_set("dr. prof.")
TITLES = ACADEMIC_TITLES | word_set("herr herrn frau professor")
GENERATIONS = word_set("ii iii iv")
LEGAL_FORMS = word_set("ag gmbh kg se ohg")
LARGE_NUMBERS = word_set("million millionen milliarde milliarden billion billionen mio. mrd.")
# The verb may be a plural after these: "Eine Reihe von Ländern fordern".
QUANTITIES = word_set(
    "paar reihe anzahl vielzahl menge dutzend drittel viertel million teil großteil hälfte mehrheit"
)
ARTICLES = word_set("der die das den dem")
RELATIVES = ARTICLES | word_set("denen dessen deren welcher welche welches welchen")
JOINING = word_set("und oder noch sowie & bzw. beziehungsweise")
JOINING_TWO_WORDS = phrase_set("als auch, wie auch, sondern auch, und auch, oder auch, und sogar")
BEFORE_EXAMPLES = word_set("wie darunter insbesondere")

# Time and measure
WEEKDAYS = word_set("montag dienstag mittwoch donnerstag freitag samstag sonnabend sonntag")
MONTHS = word_set(
    "januar jänner februar märz april mai juni juli august september oktober november dezember "
    "jan. feb. febr. apr. aug. sep. sept. okt. nov. dez."
)
CALENDAR = WEEKDAYS | MONTHS
DURATIONS = word_set("sekunden minuten stunden tage wochen monate jahre jahrzehnte")
TIME_NOUNS = (
    CALENDAR
    | DURATIONS
    | word_set(
        "mal male tag tages woche wochenende monat jahr morgen abend nacht sommer winter herbst "
        "frühjahr stunde minute zeit"
    )
)
BEFORE_TIME_NOUN = ("letzt", "nächst", "dies", "jed", "vergangen", "kommend", "ganz", "vorig")
WHILES = word_set("weile augenblick moment zeitlang")  # "wartet eine Weile"
COUNTING_TIME = word_set("mehrere einige viele paar wenige heute gestern")
PARTS_OF_TIME = word_set("anfang mitte ende")  # "Ende Mai"
BEFORE_YEAR = MONTHS | PARTS_OF_TIME | word_set("jahr jahre jahres frühjahr sommer herbst winter")
UNITS = (
    DURATIONS
    | LARGE_NUMBERS
    | word_set(
        "euro mark dollar franken tonnen hektar stück kg km m mm jahren "
        "menschen personen einwohner einwohnern mitarbeiter mitarbeitern mitglieder"
    )
)
METRES = ("meter", "metern")  # and "Quadratkilometer"
# A year never follows these.
BEFORE_COUNT = word_set("mit auf aus an bei über unter rund knapp nahezu fast maximal insgesamt")
AFTER_MEASURE = word_set("später früher zuvor danach vorher lang lange alt nach vor entfernt")

# Verbs
SEIN = word_set("sein bin bist ist sind seid war warst waren wart sei seien wäre wären gewesen")
HABEN = word_set(
    "habe hab hast hat haben habt hatte hattest hatten hattet hätte hätten hättest gehabt"
)
WERDEN = word_set("werden werde wirst wird werdet wurde wurden würde würden worden geworden")
MODALS = word_set(
    "können kann kannst könnt könne konnte konnten könnte könnten müssen muss muß musst müsse "
    "musste mussten mußte mußten müsste müssten müßte müßten sollen soll sollst solle sollte "
    "sollten wollen will willst wolle wollte wollten dürfen darf darfst dürfe durfte durften "
    "dürfte dürften mögen mag möchte möchten"
)
AUXILIARIES = SEIN | HABEN | WERDEN | MODALS
AFTER_IHR = word_set("habt seid wart werdet könnt müsst müßt sollt wollt dürft hättet solltet")
# A second noun phrase with these is no direct object.
LINKING = (
    SEIN
    | WERDEN
    | word_set(
        "bleiben bleibt blieb blieben geblieben heißen heißt hieß hießen gelten gilt galt galten "
        "heissen heisst hiess lauten lautet lautete scheinen scheint schien schienen"
    )
)
WITHOUT_ACCUSATIVE = verb_forms(
    "danken folgen gehören dienen drohen fehlen schaden nützen begegnen ähneln vertrauen "
    "gratulieren passieren genügen herrschen wohnen "
    "andauern reisen arbeiten erfolgen gelangen stammen beruhen existieren verkehren "
    "fungieren reagieren resultieren profitieren scheitern angehören blicken "
    "antworten trauen misstrauen trotzen entstammen gedenken",
    "helfen hilft half halfen geholfen gefallen gefällt gefiel gefielen gelingen gelingt gelang "
    "entsprechen entspricht entsprach entsprachen widersprechen widerspricht widersprach "
    "kommen kommt kam kamen gehen geht ging gingen stehen steht stand standen liegen liegt lag "
    "lagen fallen fällt fiel fielen steigen steigt stieg stiegen sinken sinkt sank sanken "
    "wachsen wächst wachse wuchs treten tritt "
    "trat sitzen sitzt saß saßen sterben stirbt starb starben "
    "erscheinen erscheint erschien erschienen entstehen entsteht entstand entstanden "
    "stattfinden stattfindet stattfand stattfanden geschehen geschieht geschah wuchsen "
    "teilnehmen teilnimmt teilnahm teilnahmen verlaufen verläuft verlief fließen fließt floss "
    "flossen befinden befindet befand befanden unterliegen unterliegt unterlag "
    "gleichen gleicht glich glichen bedarf bedürfen entgeht entging entkommt entkam obliegt",
)
# "Bo zählt das Geld", but "dazu zählt Ulm"
SELDOM_ACCUSATIVE = verb_forms("zählen wechseln leben", "bestehen besteht bestand")
# These have two objects: "gibt Bo Blumen".
GIVING = verb_forms(
    "schenken schicken senden liefern zahlen gewähren erteilen verkaufen widmen bescheren",
    "geben gibt gab gaben gegeben bringen bringt brachte brachten gebracht bieten bietet bot boten "
    "verleihen verleiht verlieh verliehen",
)
CALLING = word_set("nennen nennt nannte nannten genannt")
# "Sich" leaves room for an object of these: "kauft sich ein Haus".
WITH_DATIVE_SICH = (GIVING - verb_forms("widmen")) | verb_forms(
    "suchen sichern kaufen holen wünschen erhoffen sparen leisten machen teilen bewahren wischen "
    "verschaffen gönnen",
    "nimmt nehmen nahm nahmen genommen reibt rieb rieben erwirbt erwarb erworben",
)
SAYING = verb_forms(
    "sagen meinen erklären berichten betonen fragen antworten teilen versichern fügen warnen "
    "glauben",
    "schreibt schrieb rief ruft",
)
REMARKING = SAYING | word_set("heißt hieß scheint schien")  # "Bo, so heißt es, lacht"
# A length of time may be the object of these.
SPENDING = verb_forms(
    "brauchen benötigen umfassen dauern kosten",
    "betragen beträgt betrug betrugen verbringen verbringt verbrachte verbrachten verbracht",
)
TRANSITIVE_PARTICLES = word_set("an ein durch")  # "geht ein Risiko ein"
MAY_BE_TRANSITIVE = word_set("ab auf aus")  # "arbeitet Pläne aus", but "ein Fehler tritt auf"
DATIVE_PARTICLES = word_set("zu entgegen bei")  # "stimmt den Plänen zu"
# These have an accusative even so: "lässt den Verein zu".
TRANSITIVE_WITH_PARTICLE = verb_forms(
    "legen steuern sagen",
    "lassen lässt läßt ließ ließen geben gibt gab gaben nehmen nimmt nahm nahmen ziehen zieht zog "
    "zogen behalten behält behielt behielten",
)
SEPARABLE = word_set(
    "ab an auf aus bei dar ein entgegen fest fort frei her heraus hervor hin hinzu los mit nach "
    "nieder statt teil um vor voraus weg weiter wieder zu zurück zusammen durch bereit wahr"
)

# Clauses
COMPARING = word_set("wie als")
BEFORE_ZU = word_set("um ohne statt anstatt")  # these open an infinitive, even without a comma
BUT = word_set("aber jedoch")  # these join clauses from after the verb: "kam, ging aber"
POSTPOSITIONS = word_set("zufolge entlang zuliebe halber")
ARGUMENT_PRONOUNS = RELATIVES - {"dessen", "deren"} | {"wer", "wen", "was"}
BEFORE_WAS = word_set("alles allem das dem etwas nichts") | verb_forms(
    "fragen zeigen erklären", "wissen weiß wusste sehen sieht"
)
SUBJECT_PRONOUNS = word_set("ich du er wir man")
AFTER_ORIGIN = word_set("bis aus nach an")  # "von Ulm nach Bonn" names no agent

# Mood
CONDITIONS = word_set("wenn falls sofern")
WHETHER = word_set("ob")
FUTURE = WERDEN
MODAL_WORDS = MODALS | word_set(
    "würde würden hätte hätten wäre wären "
    "vielleicht möglicherweise wahrscheinlich vermutlich angeblich eventuell"
)

# Negation
ALMOST = word_set("fast beinahe kaum")
ALL = word_set("alle allen aller alles jede jeden jeder jedes")
NEGATIVE = word_set(
    "nicht nie niemals nimmer nirgends nirgendwo nichts niemand niemanden niemandem weder "
    "keineswegs keinesfalls mitnichten keinerlei kein keine keinen keinem keiner keines keins"
)
NOT_NEGATED_BY = word_set("nur bloß allein zuletzt")  # "nicht nur"
# "mit keinem Geld" leaves the statement alone, "auf keinen Fall" does not.
NEGATING_NOUNS = word_set("fall weise zeit zeitpunkt umständen")
UNDER_NEGATION = word_set("oder noch weder")  # a negation reaches across these conjunctions
DENYING = word_set("falsch unwahr bestreite bestreiten bestreitet bestritt bestritten")
THAT = word_set("dass daß")
WITHOUT = "ohne"
