"""The English words that the grammar knows by name, in lower case."""

from ..roles import phrase_set, role_table, word_set


def verb_forms(regular: str, irregular: str = "") -> frozenset[str]:
    """The forms of regular verbs, with some spellings that never occur, and the listed forms."""
    forms = set(irregular.split())
    for verb in regular.split():
        stems = (verb, verb.removesuffix("e"), verb + verb[-1], verb[:-1] + "i")
        forms |= {verb, verb + "s", verb + "es", stems[3] + "es"}
        forms |= {stem + ending for stem in stems for ending in ("ed", "ing")}
    return frozenset(forms)


# Words whose role does not depend on their tag
ROLES = role_table(
    DETERMINER="my your his its our their",
    SUBORDINATOR="because if unless whether while although though whereas until",
    PRONOUN="something anything nothing everything someone anyone everyone somebody anybody "
    "nobody everybody none",
    ADVERB="not n't nt never",
    MODAL="shall should would could",
    PREPOSITION="to",
    DAY="yesterday today tomorrow tonight",
    RELATIVE="who whom which",
    WHOSE="whose",
)

# Noun phrases
ARTICLES = word_set("a an the every my your our their its")
INDEFINITE = word_set("a an any some another")
ALSO_PRONOUNS = word_set("this that these those")
DEGREE = word_set("very quite rather too so more most less least pretty much somewhat not")
QUANTITIES = word_set("few little more most less least same other many much")
# These only count what follows them: "half of the firms that sell".
SHARES = word_set("half third quarter majority number lot couple rest percent %")
BEFORE_NUMBER = phrase_set("at least, at most, more than, less than, fewer than, up to, as many as")
BEFORE_OBJECT = word_set("either both yet")  # conjunctions that join nothing: "yet another"
FLOATING = word_set("all both each itself himself herself themselves")  # "the firms all sell"
NAME_PARTICLES = word_set("van von de der den del della di da du la le bin ibn al el")
AFTER_COMMA_IN_NAME = word_set("inc inc. ltd ltd. llc jr jr. sr sr.")  # "Acme, Inc."
GENERATIONS = word_set("jr jr. sr sr. ii iii iv vi vii viii")
CURRENCIES = word_set("$ £ € ¥ us$ usd eur gbp")
JOINING = word_set("and or nor & /")
JOINING_TWO_WORDS = phrase_set("and also, and even, or even, but also")
BEFORE_EXAMPLES = word_set("such including like especially")
CLAUSE_OPENERS = word_set("you he she it we they there")  # "Tom and I" is a list, "and they" not
SUBJECT_PRONOUNS = word_set("i he she we they")

# Time and measure
WEEKDAYS = word_set("monday tuesday wednesday thursday friday saturday sunday")
BEFORE_DAY = WEEKDAYS | word_set("black good easter palm ash")  # "Easter Sunday"
MONTHS = word_set(
    "january february march april may june july august september october november december "
    "jan. feb. mar. apr. jun. jul. aug. sep. sept. oct. nov. dec."
)
ORDINALS = frozenset(
    f"{day}{ending}" for day in range(1, 32) for ending in ("st", "nd", "rd", "th")
)
TIME_NOUNS = WEEKDAYS | word_set(
    "time day week weekend month year morning afternoon evening night summer winter spring"
)
BEFORE_TIME_NOUN = word_set("last next this every each")
MEASURES = TIME_NOUNS | word_set(
    "second minute min hour % percent cent point degree mile yard foot feet metre meter kilometre "
    "kilometer km"
)
# A clause after these has no gap for them: "the way Bo works", "no doubt that Bo wins".
CIRCUMSTANCES = MEASURES | word_set(
    "way reason place moment fact idea doubt belief hope possibility chance evidence sign news "
    "claim basis ground mind expectation"
)
MEANS = word_set("force hand mail email e-mail phone fax chance accident mistake default")
BEFORE_MEASURE = word_set("all every several long")
AFTER_MEASURE = word_set("ago apart away earlier later longer")

# Verbs
BE = word_set("be am is are was were been being 'm 're 's s")  # "Bo s" lacks its apostrophe
HAVE = word_set("have has had having 've 'd")
DO = word_set("do does did")
AUXILIARIES = BE | HAVE | DO
PARTICLES = word_set("up down out off away back over")
# After these verbs the preposition is a particle.
PHRASAL = {
    "in": verb_forms("bring send throw put hand fill", "brought sent threw thrown"),
    "over": verb_forms("take hand", "took taken"),
}
LOOKING = verb_forms("look")  # has an object only with a particle: "looks up a word"
LIKE_PREPOSITIONS = word_set("regarding concerning including excluding following")
NAMING = word_set("called named titled entitled dated given based")
# These often take a clause without "that".
REPORTING = verb_forms(
    "say think believe claim suppose hope know hear find feel mean show report suggest guess fear "
    "admit insist argue reveal confirm announce realise realize assume learn understand doubt "
    "suspect notice indicate write read state bet wish ensure see discover "
    "proclaim imagine",
    "said thought knew heard found felt meant shown wrote understood learnt",
)
SAYING = verb_forms("say think believe suppose hope", "said thought")  # and these nearly always
# These may stand between direct speech and their subject.
QUOTING = SAYING | verb_forms(
    "add report write explain continue note ask reply cry conclude warn argue admit insist", "wrote"
)
# A noun phrase after these is no direct object.
LINKING = BE | verb_forms(
    "go come become remain last seem stay look appear arrive die listen",
    "went gone came became",
)
# The first noun phrase after these is the one addressed, unless it is something told.
TELLING = verb_forms("tell ask warn urge advise assure inform remind convince persuade", "told")
TOLD = word_set("story stories tale truth lie joke secret question favour favor time caution")
PERCEIVING = verb_forms("see watch hear", "saw seen heard")  # "saw Bo build a trap"
CAUSING = HAVE | PERCEIVING | verb_forms("make let help", "made")  # "makes Bo laugh"
BEGINNING = verb_forms("start begin stop continue", "began begun")
LETTING = verb_forms("allow permit cause teach command")  # "allows Bo to go"
# A time or a measure may be the object of these.
SPENDING = HAVE | verb_forms(
    "spend take need waste earn give require offer provide", "spent took taken"
)
GIVING = verb_forms(
    "give owe grant lend offer send teach pay cost", "gave given lent sent taught paid"
)
# These make their object into something: "calls Bo a genius".
APPOINTING = verb_forms(
    "call name make consider declare elect appoint label proclaim deem dub rate keep", "made"
)
SAME_IN_THE_PAST = word_set("put cut hit set let beat read cost hurt shut quit spread")

# Clauses
CLAUSE_PREPOSITIONS = word_set("after before since as once than")  # may also open a clause
BEFORE_QUESTION_PHRASE = word_set("which what whose how")
RELATIVE_PRONOUNS = word_set("who whom which that")

# Mood
CONDITIONS = word_set("if unless")
WHETHER = word_set("whether")
ASKING = verb_forms("ask wonder know see check", "knew")  # "if" after these means "whether"
FUTURE = word_set("will shall 'll")
MODAL_WORDS = word_set(
    "can could may might must shall should will would ought 'll "
    "perhaps maybe possibly probably allegedly reportedly supposedly"
)

# Negation
ALMOST = word_set("almost nearly hardly barely scarcely")
ALL = word_set("all every")
NEGATIVE = word_set("not n't nt never no neither nor none nobody nothing nowhere cannot noone")
NOT_NEGATED_BY = word_set("only just merely doubt wonder")  # "not only", "no doubt"
# "with no money" leaves the statement alone, "at no time" does not.
NEGATING_NOUNS = word_set("time point way means case circumstances account stage")
UNDER_NEGATION = word_set("or neither")  # a negation reaches across these conjunctions
DENYING = word_set("false untrue deny denies denied")
THAT = word_set("that")
WITHOUT = "without"
