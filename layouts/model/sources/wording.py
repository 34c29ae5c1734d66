"""Short names for legends, titles and base lines, made from a file's labels and question texts."""

import re
from collections import Counter

from caengine import reading, surveys

from ..stored.state import SideName

LEGEND, TITLE = 40, 150  # characters; a slide's title may take two lines
UNNAMED = "Option"  # the columns of a pick-any question that has no wording

_NUMBER = re.compile(
    r"""^\[?(?:
        [A-Za-z]{1,4}[._]?[A-Z]?\d+[A-Za-z]{0,2}(?:[._][A-Z]?\d+[a-z]?)*\]?\s*[.:)\-–]+(?!\d)\s*  # "D1 - "
      | [A-Z][A-Z\d_]{2,}[a-z]?\.\s+  # "GUNOWN_A. "
      | (?:[QPV]|Q\.[A-Z]?)\d+[A-Za-z]{0,2}(?:[._]\d+[a-z]?)*\]?\s+  # "Q.B42a "
      | [A-Z]{1,2}\d+[a-z]?\s+(?=[A-Z¿][a-z]*\b)  # "S1 Age", but not "B12 intake"
      | \d{1,3}[a-z]?(?:\.\d+)*(?:[.)]-?|\s[-–])\s+(?=\D)  # "12. ", "14 - "
    )(?=\S)""",
    re.VERBOSE,
)
_MARKUP = re.compile(r"</?[a-z]{1,6}(?: [^<>]*)?/?>| - Selected Choice")
_PLACEHOLDER = re.compile(r"\[[A-Z]{4,}[^\]]*(?:\]|$)")  # "[INSERT NAME]"
_INSTRUCTION = re.compile(
    r"[(\[]?\b(?:please )?(?:select|check|tick|choose|mark|pick) (?:all|any|one|up to|as many)\b"
    r"[^.)\]]*[.)\]]*",
    re.IGNORECASE,
)
_LEAD_IN = re.compile(
    r"^(?:(?:and|next|now|then|finally|lastly|also|ok|okay|y|ahora|por último|finalmente)\b ?)+"
    r"[,:…]\s*(?=\S+ \S+ \S+ )",
    re.IGNORECASE,
)
_OPEN_END = re.compile(r" (?:with|to|of|for|about|between|that|the|is|are|de|en|entre|con|que|mit|von|avec)$")
_BRAND = re.compile(r"\b(?:brands?|marcas?|marques?|marken?|(?:un)?aided awareness)\b", re.IGNORECASE)
_GAP = re.compile(  # where the interviewer or the program put in each item
    r"\b(?P<verb>is|does|has|of|with|about|for|from|at|rate|trust)(?:/(?:are|do|have))? … "
    r"(?P<noun>(?:brand|product|company)\b)?",
    re.IGNORECASE,
)
_TAG = re.compile(r"([A-Z]{3,})\d*[.:] ")  # as in "AGE. What is your age?"
_BARE_TAG = re.compile(r"[A-Za-z]{3,}(?=_?\d{1,2}$)|[A-Z]{3,}(?=\d* ¿?[A-Z][a-z]+ \S+ )")
_SENTENCE_END = re.compile(r"(?<=[?!])\s+|(?<=[a-z]{3}\.)\s+(?=[A-Z¿])")
_FOR_INTERVIEWER = re.compile(
    r"[(\[](?:vol\.?|volunteered|(?:do not|don't) read(?: out)?|no leer|espont[aá]ne[oa])[)\]]"
    r"|\[OR\b[A-Z ]*\]$|\((?:please )?(?:specify|type|write in)\b[^()]*\)",
    re.IGNORECASE,
)
_ABOUT_YOU = re.compile(r"what(?: is|'s|’s) your (?P<trait>\w+(?: \w+){0,3}) ?\?|how old are you ?\?", re.I)
_WORD = re.compile(r"[^\W\d_]{3,}|[^\x00-\u024f]{2,}")


def short_label(text: str, most: int = LEGEND) -> str:
    """The text without its question number and instructions, in at most `most` characters."""
    plain = _NUMBER.sub("", " ".join(_MARKUP.sub(" ", text).split()))
    plain = _INSTRUCTION.sub("", _PLACEHOLDER.sub("…", plain)).strip(" :-–") or text
    plain = re.sub(r"(?:\.\.\.)? …(?! \w)", "…", plain)
    if len(plain) > most:
        parts = _SENTENCE_END.split(plain)
        start = parts[0] if len(parts[0].split()) > 5 else plain  # instructions follow a request
        plain = next((part for part in parts if part.endswith("?")), start)
    plain = _without_lead_in(plain)
    if len(plain) > most:
        plain = re.sub(r"\s*\([^()]*\)", "", plain) or plain
    if len(plain) <= most:
        return plain
    start = plain[:most].rpartition(" ")[0] or plain[: most - 1]
    return f"{start.rstrip(' ,;:.-–…')}…"


def answer_labels(answers: list[str]) -> list[str]:
    """The answers without notes such as "(VOL.)" or "(please specify)", if that leaves them distinct."""
    labels = [
        " ".join(_FOR_INTERVIEWER.sub(" ", answer).split()) if _FOR_INTERVIEWER.search(answer) else answer
        for answer in answers
    ]
    return labels if all(labels) and len(set(labels)) == len(set(answers)) else answers


def _without_lead_in(text: str) -> str:
    """A question without the interviewer's "Next," or "And finally,"."""
    rest = _LEAD_IN.sub("", text)
    if rest == text:
        return text
    rest = re.sub(r"^\((\w+/\w+)\)", r"\1", rest)  # "(is/are)"
    return re.sub(r"\w", lambda letter: letter[0].upper(), rest, count=1)


def _is_fragment(text: str) -> bool:
    return "…" in text or text.count("¿") > text.count("?")


def is_worded(text: str) -> bool:
    """Whether it reads as words, as "Age group" does and "educ2" or "Q6" does not."""
    is_code = " " not in text and bool(re.search(r"[\d_]", text))
    return not is_code and any(_WORD.fullmatch(word.strip("¿?.,:;()…")) for word in text.split())


def variable_labels(found: reading.Reading, most: int = LEGEND) -> dict[str, str]:
    """What to call each variable: an item of a question by its own part of the label."""
    labels = {variable.name: variable.label or variable.name for variable in found.variables}
    for question in found.questions:
        if len(question.columns) > 1:
            for name, item in question.items.items():
                labels[name] = item if isinstance(item, str) else ": ".join(item)
    return {name: short_label(label, most) for name, label in labels.items()}


def _gap_filled(text: str) -> str:
    """A question about every item, where the file's has a gap for one."""
    return _GAP.sub(lambda gap: f"{gap['verb']} each {gap['noun'] or 'of these '}", text, count=1)


def question_wording(question: surveys.Question) -> str:
    """What was asked, or "" if the file has only codes or the items for it."""
    first = next(iter(question.items.values()))
    name = first if isinstance(first, str) else first[0]
    if question.label.startswith((f"{name}, ", f"{name} … ")) or not is_worded(question.label):
        return ""
    return f"{question.label}…" if _OPEN_END.search(question.label) else question.label


def _question_label(found: reading.Reading, names: list[str]) -> str:
    """The wording of the question that most of these variables belong to, if it has any."""
    for question in found.questions:
        if 2 * len(set(names) & set(question.columns)) > len(names):
            return question_wording(question)
    return ""


def _topic(text: str) -> str:
    """The subject of a label such as "age3", "PARTY. Do you …" or "What is your age?"; otherwise ""."""
    if asked := _ABOUT_YOU.fullmatch(short_label(text, TITLE)):
        trait = asked["trait"] or "age"
        return trait[0].upper() + trait[1:]
    if tag := _TAG.match(text):
        return tag[1].capitalize()
    tag = _BARE_TAG.match(text)
    return tag[0].capitalize() if tag and surveys.BACKGROUND.fullmatch(tag[0]) else ""


def _topics(found: reading.Reading) -> dict[str, str]:
    """By name, for the variables that have a subject to themselves."""
    topics = {variable.name: _topic(variable.label or variable.name) for variable in found.variables}
    uses = Counter(topics.values())
    return {name: topic for name, topic in topics.items() if topic and uses[topic] == 1}


def group_names(found: reading.Reading, most: int = LEGEND) -> dict[str, str]:
    """What to call each variable where it sorts the respondents: in a filter, or before its answers."""
    return {v.name: short_label(v.label or v.name, most) for v in found.variables} | _topics(found)


def _own_labels(found: reading.Reading, names: list[str], most: int) -> list[str]:
    """What to call these variables as a side of the table. A title has room for a tagged one's question."""
    labels = {variable.name: variable.label or variable.name for variable in found.variables}
    items, topics = variable_labels(found, most), _topics(found)

    def own(name: str) -> str:
        label = labels.get(name, name)
        if name in topics and not (most > LEGEND and _TAG.match(label)):
            return topics[name]
        whole = short_label(label, 10 * most)
        return whole if len(whole) <= most else items.get(name, name)

    return list(map(own, names))


def _are_names(labels: list[str]) -> bool:
    """Whether most are written as "Lucky's Pizza" is, and "Good value" is not."""
    words = [word for label in labels for word in label.split()[1:] if word[0].isalpha()]
    return 2 * sum(word[0].islower() for word in words) <= len(words)


def _asked_elsewhere(found: reading.Reading, labels: list[str]) -> list[str]:
    """The wording of the other questions that have most of these labels as their answers or items."""
    lists = [(variable.label or variable.name, variable.levels) for variable in found.variables]
    lists += [(q.label, list(q.items.values())) for q in found.questions if q.kind != "pick_any_grid"]
    own = set(filter(is_worded, labels))
    return [text for text, answers in lists if 2 * len(own.intersection(answers)) > len(labels)]


def _rated_things(found: reading.Reading) -> str:
    """What the rows of a pick-any grid are, or "" if they cannot be told from the attributes."""
    rows, columns = found.rows.labels, found.columns.labels
    elsewhere = _asked_elsewhere(found, rows)
    stand_out = bool(elsewhere) and not _asked_elsewhere(found, columns)
    if not stand_out and not (all(map(is_worded, rows[:2])) and _are_names(rows) and not _are_names(columns)):
        return ""
    texts = [_question_label(found, list(found.options.tick_grid or [])), *elsewhere]
    return "Brand" if any(map(_BRAND.search, texts)) else "Item"


def side_titles(found: reading.Reading) -> dict[SideName, str]:
    """What the legend calls the sides of a counted table. A long question is left to the title."""
    titles = _side_wording(found, LEGEND)
    if _is_fragment(titles["columns"]):
        titles["columns"] = "Answer"
    if _is_fragment(titles["rows"]):
        titles["rows"] = "Group"
    return titles


def _side_wording(found: reading.Reading, most: int) -> dict[SideName, str]:
    chosen = found.options
    if chosen.tick_grid:
        things = _rated_things(found)
        return {"rows": things, "columns": "Attribute"} if things else {"rows": "Row", "columns": "Column"}
    if chosen.grid:
        return {"rows": "Item", "columns": "Rating"}
    rows = _own_labels(found, chosen.side_by_side or chosen.rows or [], most)
    names = chosen.columns or []
    if len(names) > 1:
        columns = short_label(_question_label(found, names) or found.columns.title, most) or UNNAMED
    else:
        columns = "".join(_own_labels(found, names, most))
    if len(rows) > 1 and not chosen.side_by_side and found.options.layout == "long":
        return {"rows": found.rows.title, "columns": columns}  # without a variable that a filter has fixed
    if chosen.side_by_side:
        return {"rows": ", ".join(rows) if len(", ".join(rows)) <= most else "Group", "columns": columns}
    return {"rows": " / ".join(rows), "columns": columns}


def _first_few(labels: list[str]) -> str:
    """A name for a question that has no wording of its own."""
    if not all(map(is_worded, labels[:2])):
        return ""
    first = [short_label(label, 32) for label in labels[:2]]
    if len(labels) == 3 and len(labels[2]) <= 12:  # about as short as "1 more"
        return f"{', '.join(first)} and {labels[2]}"
    return f"{', '.join(first)} and {len(labels) - 2} more" if len(labels) > 2 else " and ".join(first)


def _grid_description(found: reading.Reading) -> str:
    """What a grid without wording holds."""
    things = _rated_things(found) if found.options.tick_grid else ""
    if not things:
        return _first_few(found.rows.labels)
    return f"Which attributes go with each {things.lower()}?"


def title_of_several(found: reading.Reading, names: list[str]) -> str:
    """The question that the variables of a multiple analysis belong to, or else the first of them."""
    if wording := _question_label(found, names):
        return _gap_filled(short_label(wording, TITLE))
    return _first_few(_own_labels(found, names, LEGEND))


def analysis_title(found: reading.Reading) -> str:
    """The question in the table of a respondent file, or "" if the file has no words for it."""
    chosen = found.options
    if chosen.layout != "records":
        return ""
    if items := list(chosen.tick_grid or chosen.grid or []):
        return _gap_filled(short_label(_question_label(found, items), TITLE)) or _grid_description(found)
    rows, columns = _side_wording(found, LEGEND)["rows"], _side_wording(found, TITLE - LEGEND)["columns"]
    if columns == UNNAMED:
        columns = _first_few(found.columns.labels)
    if not is_worded(columns):
        return ""
    if not is_worded(rows):
        return columns
    if rows.endswith("…"):  # cut to fit a legend, but the title may have room
        rows = _side_wording(found, max(LEGEND, TITLE - len(f"{columns} (by )")))["rows"]
    return f"{columns} (by {rows})" if columns.endswith(("?", "…")) else f"{columns} by {rows}"
